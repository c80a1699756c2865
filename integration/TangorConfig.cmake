# Read by find_package(Tangor). It sets TANGOR_EXECUTABLE, and defines:
#
#   tangor_add_module(<name> <script> [OPTIONS <option>...])
#
# That makes the static library <name> from a script. Its header is <name>.h, and its C names start
# with <name>_. A target that links to it finds the header. The script is translated again when it
# or any of its imports changes.

if(CMAKE_VERSION VERSION_LESS 3.20)
  set(Tangor_FOUND FALSE)
  set(Tangor_NOT_FOUND_MESSAGE "Tangor needs CMake 3.20 or later, to follow imports.")
  return()
endif()

find_program(TANGOR_EXECUTABLE tangor HINTS "${CMAKE_CURRENT_LIST_DIR}/../../../bin"
  DOC "The Tangor translator" NO_CMAKE_FIND_ROOT_PATH)
if(NOT TANGOR_EXECUTABLE)
  set(Tangor_FOUND FALSE)
  set(Tangor_NOT_FOUND_MESSAGE "The command tangor is missing. Set TANGOR_EXECUTABLE to its path.")
  return()
endif()

# The function keeps these policies, whichever the project chose.
cmake_policy(VERSION 3.20)

function(tangor_add_module name script)
  cmake_parse_arguments(PARSE_ARGV 2 given "" "" OPTIONS)
  if(given_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "tangor_add_module: write OPTIONS before ${given_UNPARSED_ARGUMENTS}")
  endif()
  get_filename_component(script "${script}" ABSOLUTE)
  string(MAKE_C_IDENTIFIER "${name}" prefix)
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/tangor/${name}")
  set(stem "${folder}/${name}")

  add_custom_command(
    OUTPUT "${stem}.c" "${stem}.h"
    COMMAND "${CMAKE_COMMAND}" -E make_directory "${folder}"
    COMMAND "${TANGOR_EXECUTABLE}" emit "${script}" -o "${stem}.c" --header "${stem}.h"
      --depfile "${stem}.d" --prefix "${prefix}" ${given_OPTIONS}
    DEPENDS "${script}" "${TANGOR_EXECUTABLE}"
    DEPFILE "${stem}.d"
    COMMENT "Translating ${name}"
    VERBATIM)

  add_library(${name} STATIC "${stem}.c" "${stem}.h")
  get_filename_component(beside_script "${script}" DIRECTORY)
  target_include_directories(${name} PUBLIC "$<BUILD_INTERFACE:${folder}>" PRIVATE "${beside_script}")
  target_compile_options(${name} PRIVATE "$<$<C_COMPILER_ID:GNU,Clang,AppleClang>:-ffp-contract=off>")
  if(UNIX AND NOT "--freestanding" IN_LIST given_OPTIONS)
    target_link_libraries(${name} PUBLIC m)
  endif()
endfunction()
