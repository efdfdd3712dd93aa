# liblcdsim, static and shared.

MODEL_OBJECTS := $(call objects,$(wildcard model/*/*.c))
# The loops over a chip's pins have no fixed length, so -O2 alone takes them one pin at a time.
# The code for an edge or a byte is faster without this flag.
$(call objects,$(wildcard model/glass/*.c model/display/*.c) model/chip/drive.c \
  model/check/check_dc.c): EXTRA_CFLAGS += -ftree-vectorize
$(filter $(B)/obj/model/glass/%,$(MODEL_OBJECTS)): EXTRA_CFLAGS += -funroll-loops
# Our own programs link this archive, which also has what the headers of this folder declare.
LIBLCDSIM := $(B)/libmodel.a
OBJCOPY ?= objcopy
SONAME := liblcdsim.so.$(firstword $(subst ., ,$(VERSION)))

ALL += $(B)/liblcdsim.a $(B)/liblcdsim.so

$(B)/libmodel.a: $(MODEL_OBJECTS)
	$(call say,AR)
	$(Q)rm -f $@ && $(AR) rcs $@ $^

# For users: one object in which only the API is global, so that no other name can clash with theirs.
$(B)/liblcdsim.a: $(MODEL_OBJECTS)
	$(call say,AR)
	$(Q)$(CC) -r -nostdlib $^ -o $(B)/obj/lcdsim.o
	$(Q)$(OBJCOPY) --localize-hidden $(B)/obj/lcdsim.o
	$(Q)rm -f $@ && $(AR) rcs $@ $(B)/obj/lcdsim.o

$(B)/liblcdsim.so: $(MODEL_OBJECTS)
	$(call say,LD)
	$(Q)$(LINK) -shared -Wl,-soname,$(SONAME) $^ -lm -o $@
	$(Q)ln -sf liblcdsim.so $(B)/$(SONAME)

# $(call lcdsim_pc,INCLUDEDIR,LIBS)
lcdsim_pc = sed -e 's|@VERSION@|$(VERSION)|' -e 's|@INCLUDEDIR@|$(1)|' -e 's|@LIBS@|$(strip $(2))|' \
              model/lcdsim.pc.in

# For use without installing: PKG_CONFIG_PATH=build/pkgconfig.
ALL += $(B)/pkgconfig/lcdsim.pc
$(B)/pkgconfig/lcdsim.pc: model/lcdsim.pc.in $(B)/liblcdsim.a
	$(call say,GEN)
	$(Q)$(call lcdsim_pc,$(abspath model/include),$(filter -fsanitize=% --coverage,$(VARIANT_FLAGS)) \
	  -L"$(abspath $(B))" -l:liblcdsim.a -lm) >$@

INSTALLS += install-model
UNINSTALL_FILES += $(INCLUDEDIR)/lcdsim/lcdsim.h $(LIBDIR)/pkgconfig/lcdsim.pc \
  $(addprefix $(LIBDIR)/,liblcdsim.a liblcdsim.so $(SONAME) liblcdsim.so.$(VERSION))

.PHONY: install-model
install-model: $(B)/liblcdsim.a $(B)/liblcdsim.so
	$(Q)install -D -m 644 -t "$(DESTDIR)$(INCLUDEDIR)/lcdsim" model/include/lcdsim/lcdsim.h
	$(Q)install -D -m 644 -t "$(DESTDIR)$(LIBDIR)" $<
	$(Q)install -m 644 $(B)/liblcdsim.so "$(DESTDIR)$(LIBDIR)/liblcdsim.so.$(VERSION)"
	$(Q)ln -sf liblcdsim.so.$(VERSION) "$(DESTDIR)$(LIBDIR)/$(SONAME)"
	$(Q)ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/liblcdsim.so"
	$(Q)$(call lcdsim_pc,$(INCLUDEDIR),-L"$(LIBDIR)" -llcdsim) | \
	  install -D -m 644 /dev/stdin "$(DESTDIR)$(LIBDIR)/pkgconfig/lcdsim.pc"
