# A user's project, built against the installed package or else from THIN_URL or THIN_FOLDER.
cmake_minimum_required(VERSION 3.18)
project(consumer C)

if(THIN_URL)
  include(FetchContent)
  FetchContent_Declare(thin GIT_REPOSITORY "${THIN_URL}" GIT_TAG "${THIN_COMMIT}"
                       SOURCE_SUBDIR examples/cmake)
  FetchContent_MakeAvailable(thin)
elseif(THIN_FOLDER)
  add_subdirectory("${THIN_FOLDER}/examples/cmake" thin)
else()
  find_package(thin 999 QUIET)
  if(thin_FOUND)
    message(FATAL_ERROR "the package claims a version that it does not have")
  endif()
  find_package(thin ${WANTED_VERSION} EXACT REQUIRED)
  find_package(thin 1 REQUIRED)
endif()

add_executable(consumer consumer.c)
target_link_libraries(consumer PRIVATE thin::thin)
