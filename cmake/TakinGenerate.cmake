# takin_generate(<target> <grammar> [LANGUAGE C|CXX] [NAME stem] [TOP_DOWN] [FLAGS ...])
#
# Generates STEM.cpp and STEM.hpp, or STEM.c and STEM.h, in a folder of the target's own. Adds them
# to the target, and the folder to its include path. See docs/installing.md.

cmake_policy(PUSH)
cmake_policy(VERSION 3.20...3.25)

function(takin_generate target grammar)
  cmake_parse_arguments(PARSE_ARGV 2 arg "TOP_DOWN" "LANGUAGE;NAME" "FLAGS")
  list(REMOVE_ITEM arg_KEYWORDS_MISSING_VALUES FLAGS)
  if(DEFINED arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "takin_generate: unknown arguments: ${arg_UNPARSED_ARGUMENTS}")
  elseif(arg_KEYWORDS_MISSING_VALUES)
    message(FATAL_ERROR "takin_generate: ${arg_KEYWORDS_MISSING_VALUES} needs a value")
  elseif(NOT TARGET "${target}")
    message(FATAL_ERROR "takin_generate: there is no target named ${target}")
  endif()

  # ENABLED_LANGUAGES would not do: it is global, and takin enables CXX as a subproject.
  if(DEFINED arg_LANGUAGE)
    set(language "${arg_LANGUAGE}")
  elseif(CMAKE_CXX_COMPILER_LOADED)
    set(language CXX)
  else()
    set(language C)
  endif()
  if(NOT language MATCHES "^(C|CXX)$")
    message(FATAL_ERROR "takin_generate: LANGUAGE is C or CXX, not ${language}")
  elseif(NOT CMAKE_${language}_COMPILER_LOADED)
    message(FATAL_ERROR "takin_generate: the project has not enabled the language ${language}")
  endif()

  cmake_path(ABSOLUTE_PATH grammar NORMALIZE)
  if(DEFINED arg_NAME)
    set(stem "${arg_NAME}")
  else()
    cmake_path(GET grammar STEM LAST_ONLY stem)
  endif()
  if(NOT stem MATCHES "^[^/]+$")
    message(FATAL_ERROR "takin_generate: NAME is a file name with no folder, not '${stem}'")
  endif()
  get_property(stems TARGET ${target} PROPERTY TAKIN_STEMS)
  if(stem IN_LIST stems)
    message(FATAL_ERROR "takin_generate: ${target} already has a parser named ${stem}; give a NAME")
  endif()
  set_property(TARGET ${target} APPEND PROPERTY TAKIN_STEMS "${stem}")

  get_property(target_folder TARGET ${target} PROPERTY BINARY_DIR)
  set(folder "${target_folder}/${target}.takin")
  file(MAKE_DIRECTORY "${folder}")
  if(language STREQUAL "C")
    set(lang c)
    set(source "${folder}/${stem}.c")
    set(header "${folder}/${stem}.h")
  else()
    set(lang c++)
    set(source "${folder}/${stem}.cpp")
    set(header "${folder}/${stem}.hpp")
  endif()
  if(arg_TOP_DOWN)
    list(PREPEND arg_FLAGS --top-down)
  endif()

  set(inputs "${grammar}" "$<TARGET_FILE:takin::takin>")
  get_property(is_installed TARGET takin::takin PROPERTY IMPORTED)
  if(is_installed)
    # A package's files keep the date of its build, so an upgrade can look older than the parser.
    get_property(executable TARGET takin::takin PROPERTY LOCATION)
    file(SHA256 "${executable}" digest)
    file(CONFIGURE OUTPUT "${folder}/takin.sha256" CONTENT "${digest}\n")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${executable}")
    list(APPEND inputs "${folder}/takin.sha256")
  endif()

  # It names the files that the grammar imports.
  set(depfile "")
  if(CMAKE_GENERATOR MATCHES "Ninja|Makefiles" OR CMAKE_VERSION VERSION_GREATER_EQUAL 3.21)
    set(depfile DEPFILE "${folder}/${stem}.d")
  endif()

  add_custom_command(
    OUTPUT "${source}" "${header}"
    COMMAND takin::takin generate "${grammar}" --lang ${lang} -o "${source}" --header "${header}"
            --depfile "${folder}/${stem}.d" ${arg_FLAGS}
    DEPENDS ${inputs}
    ${depfile}
    WORKING_DIRECTORY "${folder}"
    COMMENT "Generating the parser ${stem} for ${target}"
    COMMAND_EXPAND_LISTS VERBATIM)
  target_sources(${target} PRIVATE "${source}" "${header}")
  target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${folder}>")
  # Two parsers define the same static names, so they cannot share a translation unit.
  set_source_files_properties("${source}" "${header}" TARGET_DIRECTORY ${target}
                              PROPERTIES GENERATED ON SKIP_UNITY_BUILD_INCLUSION ON)

  # A custom command serves only the targets of the folder that declares it.
  if(NOT target_folder STREQUAL CMAKE_CURRENT_BINARY_DIR)
    list(LENGTH stems index)
    add_custom_target(${target}_takin_${index} DEPENDS "${source}" "${header}")
    add_dependencies(${target} ${target}_takin_${index})
  endif()
endfunction()

cmake_policy(POP)
