# Installation and the source archive.
.PHONY: install uninstall dist

PREFIX ?= /usr/local
INSTALL_SCRIPT = BUILD=$(BUILD) PREFIX=$(call quoted,$(PREFIX)) DESTDIR=$(call quoted,$(DESTDIR)) \
    tools/make/install.sh

install: $(BUILD)/scriplus $(LIBRARY) ## install under PREFIX, which is /usr/local unless given
	@$(INSTALL_SCRIPT) install

uninstall: ## remove what install put there
	@$(INSTALL_SCRIPT) uninstall

dist: $(FIRST) ## write a source archive into the build folder
	@tools/make/dist.sh $(BUILD)
