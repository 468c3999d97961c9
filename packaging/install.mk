# `make install` and `make uninstall`. docs/install.md describes them.
PREFIX ?= /usr/local
# Some shells leave the ~ of PREFIX=~/.local alone, and a pkg-config file needs an absolute path.
prefix_starts = $(filter $(1)%,$(firstword $(PREFIX)))
ifneq ($(call prefix_starts,~/),)
override PREFIX := $(subst !~/,$(HOME)/,!$(PREFIX))
else ifeq ($(call prefix_starts,/)$(DESTDIR),)
override PREFIX := $(if $(PREFIX),$(CURDIR)/$(PREFIX))
endif

VERSION = $(shell sed -n 's/.*FSLAB_VERSION "\(.*\)"/\1/p' src/lib/base/version.h)
DOCS := readme.md $(wildcard docs/*.* docs/formats/*.md)
# The readme links to this page.
CODE_GUIDE := src/cmput379/README.md
MANUALS := $(wildcard packaging/man/*.1)
OWN_FOLDERS := $(sort $(dir $(HEADERS))) \
    $(addprefix share/doc/fslab/,docs/formats/ docs/ src/cmput379/ src/) share/doc/fslab
# Each is COURSE:LIBRARY.
PACKAGES := cmput379:cmput379 ecs150:fs cs3620:cs3620

# Make splits words at spaces, so only the shell ever sees a whole destination.
quoted = '$(subst ','\'',$(1))'
destination = $(call quoted,$(DESTDIR)$(PREFIX)/$(1))

course_of = $(firstword $(subst :, ,$(1)))
print_manual = sed 's/@VERSION@/$(VERSION)/' $(1)
# The source code is not installed, so each link to a source file becomes a plain path.
print_code_guide = { sed 's/\[[^]]*](\([^)]*\.[ch]\))/`\1`/g' $(CODE_GUIDE) && printf '\n%s\n' \
    'The paths above start at `src/cmput379/` in the source code, which is not installed.'; }
print_package = { \
    printf '%s\n' $(call quoted,$(PREFIX)) | sed 's/[ "'\''\\\#]/\\&/g; s/^/prefix=/' && \
    printf '%s\n' 'includedir=$${prefix}/include' 'libdir=$${prefix}/lib' '' \
        'Name: $(call course_of,$(1))' \
        'Description: The file-system library of $(call course_of,$(1)), from fslab' \
        'Version: $(VERSION)' \
        'Cflags: -I$${includedir}/$(call course_of,$(1)) -I$${includedir}' \
        'Libs: -L$${libdir} -l$(lastword $(subst :, ,$(1)))'; }

# The one list of what is installed. It calls $(1) with each file's path under PREFIX, its mode,
# and a command that prints it.
each_installed_file = \
    $(foreach f,$(PROGRAMS),$(call $(1),bin/$(notdir $(f)),755,cat $(f))) \
    $(foreach f,$(HEADERS),$(call $(1),$(f),644,cat $(f))) \
    $(foreach f,$(ARCHIVES),$(call $(1),lib/$(notdir $(f)),644,cat $(f))) \
    $(foreach p,$(PACKAGES), \
        $(call $(1),lib/pkgconfig/$(call course_of,$(p)).pc,644,$(call print_package,$(p)))) \
    $(foreach f,$(MANUALS), \
        $(call $(1),share/man/man1/$(notdir $(f)),644,$(call print_manual,$(f)))) \
    $(foreach f,$(DOCS),$(call $(1),share/doc/fslab/$(f),644,cat $(f))) \
    $(call $(1),share/doc/fslab/$(CODE_GUIDE),644,$(print_code_guide)) \
    $(foreach name,fslab fs, \
        $(call $(1),share/bash-completion/completions/$(name),644,cat packaging/fslab.bash))

announce = $(if $(V),,@printf '%s %s\n' $(1) $(call destination,$(2));)

# A file is written beside its place and renamed, which replaces a running or read-only one too.
define install_file
$(call announce,install,$(1)) umask 022 && mkdir -p $(call destination,$(dir $(1))) && \
    new=$(call destination,$(1)).new$$$$ && trap 'rm -f "$$new"' EXIT && \
    $(3) >"$$new" && chmod $(2) "$$new" && mv -f "$$new" $(call destination,$(1))

endef

define remove_file
$(call announce,remove,$(1)) rm -f $(call destination,$(1))

endef

.PHONY: install uninstall

install: all
	$(call each_installed_file,install_file)

# Of the folders, only those of the headers and docs are ours, and only while they are empty.
uninstall:
	$(call each_installed_file,remove_file)
	@rmdir $(foreach d,$(OWN_FOLDERS),$(call destination,$(d))) 2>/dev/null || true
