# Read by find_package(Tangor). It sets TANGOR_EXECUTABLE, and defines:
#
#   tangor_add_module(<name> <script> [OPTIONS <option>...])
#
# That makes the static library <name> from a script. Its header is <name>.h, and its C names start
# with <name>_. A target that links to it finds the header. The script is translated again when it
# or any of its imports changes. A relative folder after -I starts at the current source folder.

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

# The functions keep these policies, whichever the project chose.
cmake_policy(VERSION 3.20)

# Makes the folders after -I absolute, and lists them. A relative one is also looked for in the
# build folder, which is where generated imports are.
function(_tangor_resolve_folders options_variable folders_variable)
  set(options "")
  set(folders "")
  set(start "")
  foreach(option IN LISTS ${options_variable})
    string(PREPEND option "${start}")
    set(start "")
    if(option STREQUAL "-I")
      set(start "-I")
    elseif(option MATCHES "^-I(.+)")
      set(folder "${CMAKE_MATCH_1}")
      if(IS_ABSOLUTE "${folder}" OR folder MATCHES "^\\$<")
        list(APPEND folders "${folder}")
      else()
        list(APPEND folders
          "${CMAKE_CURRENT_SOURCE_DIR}/${folder}" "${CMAKE_CURRENT_BINARY_DIR}/${folder}")
      endif()
    else()
      list(APPEND options "${option}")
    endif()
  endforeach()
  list(TRANSFORM folders PREPEND "-I" OUTPUT_VARIABLE includes)
  set(${options_variable} ${options} ${includes} ${start} PARENT_SCOPE)
  set(${folders_variable} "${folders}" PARENT_SCOPE)
endfunction()

function(_tangor_is_system_header result header)
  set(folders ${CMAKE_C_IMPLICIT_INCLUDE_DIRECTORIES} ${CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES})
  if(NOT folders)
    set(folders "${CMAKE_SYSROOT}/usr/include")
  endif()
  set(${result} FALSE PARENT_SCOPE)
  foreach(folder IN LISTS folders)
    if(EXISTS "${folder}/${header}")
      # An installed copy of the module's own header is one that should be hidden.
      file(STRINGS "${folder}/${header}" is_ours REGEX "^#define TG_CONTEXT_DEFINED")
      if(NOT is_ours)
        set(${result} TRUE PARENT_SCOPE)
      endif()
    endif()
  endforeach()
endfunction()

# Lets the users of a module include its header, and still reach the system's of the same name.
function(_tangor_publish_header name folder has_iquote)
  _tangor_is_system_header(is_taken "${name}.h")
  if(NOT is_taken)
    target_include_directories(${name} INTERFACE "$<BUILD_INTERFACE:${folder}>")
  elseif(has_iquote)
    target_compile_options(${name} INTERFACE
      "$<BUILD_INTERFACE:$<$<COMPILE_LANGUAGE:C,CXX,OBJC,OBJCXX>:-iquote${folder}>>")
  else()
    # This compiler has one path for "NAME.h" and <NAME.h>, so either brings in both.
    file(CONFIGURE OUTPUT "${folder}/both/${name}.h"
      CONTENT "#include_next <@name@.h>\n#include \"../@name@.h\"\n" @ONLY)
    target_include_directories(${name} INTERFACE "$<BUILD_INTERFACE:${folder}/both>")
  endif()
endfunction()

function(tangor_add_module name script)
  cmake_parse_arguments(PARSE_ARGV 2 given "" "" OPTIONS)
  if(given_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "tangor_add_module: write OPTIONS before ${given_UNPARSED_ARGUMENTS}")
  endif()
  get_filename_component(script "${script}" ABSOLUTE)
  string(MAKE_C_IDENTIFIER "${name}" prefix)
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/tangor/${name}")
  set(stem "${folder}/${name}")
  _tangor_resolve_folders(given_OPTIONS header_folders)

  add_custom_command(
    OUTPUT "${stem}.c" "${stem}.h"
    COMMAND "${CMAKE_COMMAND}" -E make_directory "${folder}"
    COMMAND "${TANGOR_EXECUTABLE}" emit "${script}" -o "${stem}.c" --header "${stem}.h"
      --depfile "${stem}.d" --depfile-for cmake --prefix "${prefix}" ${given_OPTIONS}
    DEPENDS "${script}" "${TANGOR_EXECUTABLE}"
    DEPFILE "${stem}.d"
    COMMENT "Translating ${name}"
    VERBATIM)

  add_library(${name} STATIC "${stem}.c" "${stem}.h")
  set(language C)
  if(CMAKE_CXX_COMPILER_LOADED AND NOT CMAKE_C_COMPILER_LOADED)
    set(language CXX)
    set_source_files_properties("${stem}.c" PROPERTIES LANGUAGE CXX)
  endif()
  set(is_like_gcc FALSE)
  if(CMAKE_${language}_COMPILER_ID MATCHES "GNU|Clang"
     AND NOT CMAKE_${language}_COMPILER_FRONTEND_VARIANT STREQUAL "MSVC")
    set(is_like_gcc TRUE)
  endif()

  _tangor_publish_header(${name} "${folder}" ${is_like_gcc})
  get_filename_component(beside_script "${script}" DIRECTORY)
  target_include_directories(${name} PRIVATE "${beside_script}")
  if(is_like_gcc)
    list(TRANSFORM header_folders PREPEND "-iquote")
    target_compile_options(${name} PRIVATE -ffp-contract=off ${header_folders})
  else()
    target_include_directories(${name} PRIVATE ${header_folders})
  endif()
  # Without the -l, this would mean a module or other target that is named m.
  if(UNIX AND NOT "--freestanding" IN_LIST given_OPTIONS)
    target_link_libraries(${name} PUBLIC -lm)
  endif()
endfunction()
