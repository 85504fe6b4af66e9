/* The one thing that thin needs of EXIF, which libjpeg and libpng hand over unread: the
   orientation. It is an entry of the first directory, a count and then 12 bytes for each tag. */
#include "formats.h"

enum { DIRECTORY_AT = 4, ENTRY_SIZE = 12, VALUE_AT = 8, ORIENTATION_TAG = 274 };

/* Damaged EXIF says nothing about the pixels, so it reads as 0 and leaves them as they are. */
int read_exif_orientation(text exif) {
    const bool big_endian = has_magic(exif, MAGIC(0, "MM"));
    const size_t directory = integer_at(exif, DIRECTORY_AT, 4, big_endian);
    const size_t count = integer_at(exif, directory, 2, big_endian);
    for (size_t i = 0, entry = directory + 2; i < count; i++, entry += ENTRY_SIZE)
        if (integer_at(exif, entry, 2, big_endian) == ORIENTATION_TAG)
            return (int)integer_at(exif, entry + VALUE_AT, 2, big_endian);
    return UPRIGHT;
}
