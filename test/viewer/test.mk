# The viewer: without a display, then the real window under Xvfb.

VIEWER_TEST_OBJECTS := $(call objects,$(wildcard test/viewer/*.c))
VIEWER_TEST_ARCHIVES := $(VIEWER_OBJECTS) $(LIBRUNNER) $(LIBLCDSIM)
$(VIEWER_TEST_OBJECTS): EXTRA_CFLAGS = $(VIEWER_CFLAGS)

$(eval $(call check_suite,viewer,$(wildcard test/viewer/*_test.c) test/viewer/fixture.c, \
                          $(VIEWER_TEST_ARCHIVES),$(VIEWER_LIBS)))
$(eval $(call bats_suite,viewer,$(B)/lcdsim $(VIEWER)))

# For every test that draws SVG text, here or in another folder.
export LSAN_OPTIONS := suppressions=$(abspath test/viewer/leaks.supp):print_suppressions=0

# Pictures are large and short-lived: with the usual quarantine, most time goes on fresh pages.
unit-viewer: export ASAN_OPTIONS := quarantine_size_mb=4:malloc_context_size=6

.PHONY: bench-viewer samples-glass screenshots
BENCHES += bench-viewer

$(B)/test/frame-rate: $(call objects,test/viewer/frame_rate.c test/viewer/fixture.c) \
                      $(VIEWER_TEST_ARCHIVES)
	$(call say,LD)
	$(Q)$(LINK) $^ $(VIEWER_LIBS) -lm -o $@

bench-viewer: $(B)/test/frame-rate
	$(Q)$<

test-samples: samples-glass
samples-glass:
	@test -d "$(SAMPLES)/glass" || { echo "No folder glass in SAMPLES=$(SAMPLES)" >&2; exit 2; }
	@./deps.sh install core viewer xvfb
	@$(MAKE) $(PARALLEL) $(B)/lcdsim $(VIEWER)
	$(Q)PATH="$(abspath $(B)):$$PATH" test/viewer/samples.sh "$(SAMPLES)/glass"

screenshots: ## Take the manual's pictures again, from the real window
	@./deps.sh install core viewer xvfb pictures
	@$(MAKE) $(PARALLEL) $(B)/lcdsim $(VIEWER)
	$(Q)PATH="$(abspath $(B)):$$PATH" test/viewer/screenshots.sh docs/images
