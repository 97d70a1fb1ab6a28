# Run by CPack on the staged files, to follow Debian where it differs from a plain install.
if(NOT CPACK_GENERATOR STREQUAL "DEB")
  return()
endif()
set(share "${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX}/share")

file(GLOB pages "${share}/man/man1/*.1")
execute_process(COMMAND gzip -9n ${pages} COMMAND_ERROR_IS_FATAL ANY)

# Debian's zsh reads site-functions only under /usr/local.
file(RENAME "${share}/zsh/site-functions" "${share}/zsh/vendor-completions")

# Header-only libraries are compiled into the executable, so their notices go with it.
file(READ "${CPACK_RESOURCE_FILE_LICENSE}" copyright)
foreach(library libcli11-dev libfmt-dev nlohmann-json3-dev robin-map-dev)
  set(notice_file "/usr/share/doc/${library}/copyright")
  if(EXISTS "${notice_file}")
    file(READ "${notice_file}" notice)
    string(APPEND copyright "\n\ntakin holds code from ${library}, whose notice follows.\n\n${notice}")
  else()
    message(WARNING "The package lacks the notice of ${library}: there is no ${notice_file}")
  endif()
endforeach()
file(WRITE "${share}/doc/takin/copyright" "${copyright}")
file(CHMOD "${share}/doc/takin/copyright" PERMISSIONS OWNER_READ OWNER_WRITE GROUP_READ WORLD_READ)
