/* Stands in for Microsoft's header. */
#include <stddef.h>

void *memset(void *target, int value, size_t size);
void *memcpy(void *target, const void *source, size_t size);
