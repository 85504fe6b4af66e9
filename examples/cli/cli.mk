# The command-line tool. It uses each library below if a program links with it; TIFF=no and the like
# build without.

CLI_SOURCES = $(wildcard examples/cli/*.c examples/cli/*/*.c)
CLI_HEADERS = $(wildcard examples/cli/*.h examples/cli/*/*.h) examples/thread_pool.h \
    examples/router.h
CLI_OBJECTS = $(CLI_SOURCES:examples/%.c=$(BUILD)/%.o)
CLI_FLAGS = -D_XOPEN_SOURCE=700 -D_FILE_OFFSET_BITS=64
CLI_LIBRARIES = $(BUILD)/cli/libraries

# For each switch: headers, an expression that needs the library, and the flags. nifti2's headers
# include each other without their folder, and stb_image is all in its header.
CLI_SWITCHES = PNG ZLIB TIFF JPEG STB NIFTI ASSIMP THREADS
NIFTI_FLAGS ?= -isystem/usr/local/include/nifti -isystem/usr/include/nifti
cli_PNG = png.h png_access_version_number() -lpng -lz -lm
cli_ZLIB = zlib.h zlibVersion() -lz
cli_TIFF = tiffio.h TIFFGetVersion() -ltiff
cli_JPEG = jpeglib.h jpeg_std_error(0) -ljpeg
cli_STB = stb/stb_image.h STBI_VERSION
cli_NIFTI = nifti2_io.h nifti_header_version(0,0) $(NIFTI_FLAGS) -lnifti2
cli_ASSIMP = assimp/cimport.h+jansson.h aiGetErrorString()+!json_null() -lassimp -ljansson
cli_THREADS = pthread.h pthread_self() -lpthread

# $(call cli_probe,switch) prints its macro and its flags if they work.
cli_flags_of = $(wordlist 3,99,$(cli_$(1)))
cli_probe = if [ "$($(1))" != no ] && [ "$($(1))" != 0 ] && \
    printf '\043include <%s>\n' stdio.h $(subst +, ,$(word 1,$(cli_$(1)))) >$@.c && \
    echo 'int main(void) { return !$(word 2,$(cli_$(1))); }' >>$@.c && \
    $(CC) $(CPPFLAGS) $(CFLAGS) $@.c $(LDFLAGS) $(cli_flags_of) -o $@.probe 2>/dev/null; \
    then echo -DHAVE_$(1) $(cli_flags_of); fi;

# Probed on every run and rewritten only on a change, so that a library installed later is noticed.
.PHONY: cli-probe
$(CLI_LIBRARIES): cli-probe
	@mkdir -p $(@D)
	@{ $(foreach switch,$(CLI_SWITCHES),$(call cli_probe,$(switch))) } >$@.new
	@cmp -s $@.new $@ || cp $@.new $@
	@rm -f $@.new $@.c $@.probe

# The files that change with the libraries.
CLI_OPTIONAL = $(shell grep -l '^.ifdef HAVE_' $(CLI_SOURCES))
cli_found = $(filter $(1),$(shell cat $(CLI_LIBRARIES)))
$(CLI_OPTIONAL:examples/%.c=$(BUILD)/%.o): $(CLI_LIBRARIES)
$(CLI_OPTIONAL:examples/%.c=$(BUILD)/%.o): CLI_FLAGS += $(call cli_found,-D% -i% -I%)

$(BUILD)/cli/%.o: examples/cli/%.c $(CLI_HEADERS) thin.h
	@mkdir -p $(@D)
	$(COMPILE) $(CLI_FLAGS) -c $< -o $@

$(BUILD)/thin: $(CLI_OBJECTS) $(BUILD)/thin.o
	$(CC) $(CFLAGS) $^ $(LDFLAGS) $(call cli_found,-l% -L%) -lm -o $@

tidy/examples/cli/%: TIDY_FLAGS += $(CLI_FLAGS) $(CLI_SWITCHES:%=-DHAVE_%) $(NIFTI_FLAGS)
