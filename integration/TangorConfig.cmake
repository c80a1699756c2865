# Read by find_package(Tangor). It sets TANGOR_EXECUTABLE, and defines:
#
#   tangor_add_module(<name> <script> [OPTIONS <option>...])
#
# That makes the static library <name> from a script. Its header is <name>.h, and its C names start
# with <name>_. A target that links to it finds the header. The script is translated again when it
# or any of its imports changes. A relative folder after -I starts at the current source folder.
# C headers are read with the library's own compiler, folders and definitions, and the flags of the
# script's libraries and packages go to the library and to what links to it.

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

# Gives the compiler as --cc takes it, and the flags that the target's C is compiled with.
function(_tangor_describe_compiler name language compiler_variable flags_variable)
  string(REGEX REPLACE "([\\\\\"' ])" "\\\\\\1" compiler "${CMAKE_${language}_COMPILER}")
  string(TOUPPER "${CMAKE_BUILD_TYPE}" type)
  separate_arguments(flags UNIX_COMMAND "${CMAKE_${language}_FLAGS} ${CMAKE_${language}_FLAGS_${type}}")
  if(CMAKE_${language}_COMPILER_TARGET AND CMAKE_${language}_COMPILER_ID MATCHES "Clang")
    list(APPEND flags "--target=${CMAKE_${language}_COMPILER_TARGET}")
  endif()
  if(CMAKE_SYSROOT)
    list(APPEND flags "--sysroot=${CMAKE_SYSROOT}")
  endif()
  set(properties INCLUDE_DIRECTORIES COMPILE_DEFINITIONS)
  set(options -I -D)
  foreach(property option IN ZIP_LISTS properties options)
    set(values "$<FILTER:$<TARGET_PROPERTY:${name},${property}>,INCLUDE,.>")
    list(APPEND flags "$<$<BOOL:${values}>:${option}$<JOIN:${values},$<SEMICOLON>${option}>>")
  endforeach()
  list(APPEND flags "$<FILTER:$<TARGET_PROPERTY:${name},COMPILE_OPTIONS>,INCLUDE,^-(m|std=|D|U|I)>")
  set(${compiler_variable} "${compiler} ${CMAKE_${language}_COMPILER_ARG1}" PARENT_SCOPE)
  set(${flags_variable} "${flags}" PARENT_SCOPE)
endfunction()

# The flags are known only once the script is translated, so the compiler reads them from files.
# What starts with a `-` goes into the command for linking as it is, after the library, so an
# idle option stands first.
function(_tangor_use_flags name stem)
  set_property(SOURCE "${stem}.c" APPEND PROPERTY COMPILE_OPTIONS "@${stem}.cflags")
  string(REGEX REPLACE "([^A-Za-z0-9_./-])" "\\\\\\1" quoted "${stem}")
  target_link_libraries(${name} PUBLIC "$<BUILD_INTERFACE:-DTG_LIBS @${quoted}.libs>")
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

  set(language C)
  if(CMAKE_CXX_COMPILER_LOADED AND NOT CMAKE_C_COMPILER_LOADED)
    set(language CXX)
  endif()
  set(is_like_gcc FALSE)
  if(CMAKE_${language}_COMPILER_ID MATCHES "GNU|Clang"
     AND NOT CMAKE_${language}_COMPILER_FRONTEND_VARIANT STREQUAL "MSVC")
    set(is_like_gcc TRUE)
  endif()
  _tangor_describe_compiler(${name} ${language} compiler compiler_flags)

  add_custom_command(
    OUTPUT "${stem}.c" "${stem}.h" "${stem}.cflags" "${stem}.libs"
    COMMAND "${CMAKE_COMMAND}" -E make_directory "${folder}"
    COMMAND "${TANGOR_EXECUTABLE}" emit "${script}" -o "${stem}.c" --header "${stem}.h"
      --cflags "${stem}.cflags" --libs "${stem}.libs" --depfile "${stem}.d" --depfile-for cmake
      --prefix "${prefix}" --cc "${compiler}" ${given_OPTIONS} -- "${compiler_flags}"
    DEPENDS "${script}" "${TANGOR_EXECUTABLE}"
    DEPFILE "${stem}.d"
    COMMENT "Translating ${name}"
    COMMAND_EXPAND_LISTS VERBATIM)

  add_library(${name} STATIC "${stem}.c" "${stem}.h")
  if(language STREQUAL "CXX")
    set_source_files_properties("${stem}.c" PROPERTIES LANGUAGE CXX)
  endif()
  if(is_like_gcc OR CMAKE_${language}_COMPILER_ID STREQUAL "TinyCC")
    _tangor_use_flags(${name} "${stem}")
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
