# The settings with which `cpack` makes a Debian package.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_VENDOR "The takin authors")
set(CPACK_PACKAGE_CONTACT "The takin authors")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "parser generator that reads Bison's grammars")
set(CPACK_PACKAGE_DESCRIPTION
    "takin writes parsers in C and C++. Where LALR(1) has a conflict, it looks as
far ahead as that conflict needs, or shows a sentence with two parses.
takin-bison and takin-yacc take the command lines of Bison and yacc.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_PRE_BUILD_SCRIPTS ${PROJECT_SOURCE_DIR}/cmake/DebianLayout.cmake)
set(CPACK_VERBATIM_VARIABLES ON)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# With a list of its shared libraries, the package also runs ldconfig.
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, graphviz")

include(CPack)
