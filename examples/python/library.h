/* What each C file of the shared library begins with. A DLL exports only what is marked so. */
#ifndef LIBRARY_H
#define LIBRARY_H

#ifdef _WIN32
#define THIN_API __declspec(dllexport)
#endif
#include "thin.h"

#endif
