# For FetchContent and add_subdirectory: the same header-only target thin::thin that the installed
# package gives. One source file of the program defines THIN_IMPLEMENTATION before it includes thin.h.
cmake_minimum_required(VERSION 3.10...3.25)
project(thin LANGUAGES NONE)

if(NOT TARGET thin::thin)
  get_filename_component(headers "${CMAKE_CURRENT_LIST_DIR}/../.." ABSOLUTE)
  add_library(thin_headers INTERFACE)
  target_include_directories(thin_headers SYSTEM INTERFACE "${headers}")
  add_library(thin::thin ALIAS thin_headers)
endif()
