# The PostgreSQL extension. Run from an empty folder: make -f ROOT/csrc/bindings/postgres/Makefile install

ROOT := $(dir $(firstword $(MAKEFILE_LIST)))../../..
PG_CONFIG ?= pg_config
MODEL ?= $(ROOT)/translit_er/data/names.model

include $(ROOT)/csrc/sources.mk

VPATH = $(ROOT)/sql
vpath %.c $(ROOT)/csrc

# Objects keep their sources' folders, so that two files may share a name.
objects = $(patsubst $(ROOT)/csrc/%.c,%.o,$(wildcard $(addprefix $(ROOT)/csrc/,$(1))))

EXTENSION = translit_er
MODULE_big = translit_er
DATA = $(notdir $(wildcard $(ROOT)/sql/translit_er--*.sql))
KERNEL_OBJS := $(call objects,$(KERNEL_SOURCES))
OBJS := $(KERNEL_OBJS) $(call objects,$(POSTGRES_SOURCES))

# The JIT has nothing to gain by inlining these functions, and its compiler would not get the flags below.
override with_llvm = no

PGXS := $(shell $(PG_CONFIG) --pgxs)
ifeq ($(wildcard $(PGXS)),)
$(error PostgreSQL's server development files are missing. Install them, or set PG_CONFIG)
endif
include $(PGXS)

# The compiler that built the server need not be on this machine.
ifeq ($(shell command -v $(firstword $(CC))),)
CC = cc
endif

# The server's own flags suit the compiler that built it, which need not be this one.
override CFLAGS = -std=gnu11 $(COMMON_FLAGS) -fno-strict-aliasing -fwrapv -fstack-protector-strong \
    $(CFLAGS_SL) $(VISIBILITY) -iquote $(ROOT)/csrc -isystem $(includedir_server) -idirafter . $(COPT)

.PHONY: object-folders
$(OBJS): | object-folders
object-folders:
	mkdir -p $(sort $(dir $(OBJS)))

# A server built on an old glibc, as conda-forge's is, asks for a header that has since moved into locale.h.
$(OBJS): | xlocale.h
xlocale.h:
	echo '#include <locale.h>' > $@

# Calls within the kernel then go direct, and can be inlined.
$(KERNEL_OBJS): VISIBILITY = -fvisibility=hidden

INSTALLED_MODEL = $(DESTDIR)$(datadir)/extension/translit_er.model

.PHONY: install-model
install: install-model

# By renaming: running servers have the old file mapped, and must never see half of the new one.
install-model: all installdirs
	$(INSTALL_DATA) '$(MODEL)' '$(INSTALLED_MODEL).part'
	mv -f '$(INSTALLED_MODEL).part' '$(INSTALLED_MODEL)'
