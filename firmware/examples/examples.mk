# The examples are installed as source. Each builds with its own Makefile.

EXAMPLE_FILES = $(shell cd firmware && find examples -mindepth 2 -type f -not -path '*/build/*' \
                                            -not -path '*/__pycache__/*')
INSTALLS += install-examples

.PHONY: install-examples
install-examples:
	@for file in $(EXAMPLE_FILES); do \
	  mode=$$(test -x firmware/$$file && echo 755 || echo 644); \
	  install -D -m $$mode firmware/$$file "$(DESTDIR)$(PKGDATADIR)/$$file" || exit; \
	done
