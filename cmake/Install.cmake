# The rules for `cmake --install`. docs/installing.md lists what goes where.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(staged ${PROJECT_BINARY_DIR}/packaging)
set(bash_folder ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
set(fish_folder ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
set(cmake_folder ${CMAKE_INSTALL_DATADIR}/cmake/takin)

install(TARGETS takin EXPORT takinTargets)
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)
install(DIRECTORY languages DESTINATION ${CMAKE_INSTALL_DATADIR}/takin)

configure_file(packaging/takin.1.in ${staged}/takin.1 @ONLY)
install(FILES ${staged}/takin.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES packaging/takin.bash DESTINATION ${bash_folder} RENAME takin)
install(FILES packaging/takin.zsh DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/site-functions
        RENAME _takin)
install(FILES packaging/takin.fish DESTINATION ${fish_folder})

# man, bash and fish each look for a file with the name of the command.
foreach(alias takin-bison takin-yacc)
  file(CREATE_LINK takin ${staged}/${alias} SYMBOLIC)
  file(CONFIGURE OUTPUT ${staged}/${alias}.1 CONTENT ".so man1/takin.1\n")
  file(CONFIGURE OUTPUT ${staged}/${alias}.fish
       CONTENT "complete -c ${alias} --wraps 'takin bison'\n")
  install(FILES ${staged}/${alias} TYPE BIN)
  install(FILES ${staged}/${alias} DESTINATION ${bash_folder})
  install(FILES ${staged}/${alias}.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${staged}/${alias}.fish DESTINATION ${fish_folder})
endforeach()

# The executable serves a project that is built for any architecture. The library does not, so
# takinLibrary.cmake defines its target only for projects that can link it.
write_basic_package_version_file(${staged}/takinConfigVersion.cmake
                                 COMPATIBILITY SameMinorVersion ARCH_INDEPENDENT)
install(EXPORT takinTargets NAMESPACE takin:: DESTINATION ${cmake_folder})
install(FILES cmake/takinConfig.cmake cmake/TakinGenerate.cmake ${staged}/takinConfigVersion.cmake
        DESTINATION ${cmake_folder})

if(TAKIN_INSTALL_LIBRARY)
  # Building the target takin is enough to install.
  add_dependencies(takin takin_library)
  install(TARGETS takin_library EXPORT takinLibraryTargets
          INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(FILES src/library/api/takin.h TYPE INCLUDE)
  install(EXPORT takinLibraryTargets NAMESPACE takin:: DESTINATION ${cmake_folder})
  configure_file(cmake/takinLibrary.cmake.in ${staged}/takinLibrary.cmake @ONLY)
  install(FILES ${staged}/takinLibrary.cmake DESTINATION ${cmake_folder})
endif()
