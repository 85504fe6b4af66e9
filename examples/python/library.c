/* The shared library that pip installs beside thin.py. */
#define THIN_IMPLEMENTATION
#include "library.h"
