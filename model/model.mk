# liblcdsim, static and shared.

MODEL_OBJECTS := $(call objects,$(wildcard model/*/*.c))
LIBLCDSIM := $(B)/liblcdsim.a
SONAME := liblcdsim.so.$(firstword $(subst ., ,$(VERSION)))

ALL += $(LIBLCDSIM) $(B)/liblcdsim.so

$(LIBLCDSIM): $(MODEL_OBJECTS)
	$(call say,AR)
	$(Q)rm -f $@ && $(AR) rcs $@ $^

$(B)/liblcdsim.so: $(MODEL_OBJECTS)
	$(call say,LD)
	$(Q)$(LINK) -shared -Wl,-soname,$(SONAME) $^ -lm -o $@
	$(Q)ln -sf liblcdsim.so $(B)/$(SONAME)
