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

# Nothing links against takin, so it serves a project that is built for any architecture.
write_basic_package_version_file(${staged}/takinConfigVersion.cmake
                                 COMPATIBILITY SameMinorVersion ARCH_INDEPENDENT)
install(EXPORT takinTargets NAMESPACE takin:: DESTINATION ${cmake_folder})
install(FILES cmake/takinConfig.cmake cmake/TakinGenerate.cmake ${staged}/takinConfigVersion.cmake
        DESTINATION ${cmake_folder})
