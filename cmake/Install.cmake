# What `cmake --install` puts under the prefix. None of it names the prefix, so it can be moved.
include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/spectrace)

install(TARGETS spectrace_shared EXPORT spectraceShared)
install(TARGETS spectrace_static EXPORT spectraceStatic)
install(FILES ${PROJECT_SOURCE_DIR}/include/spectrace.h TYPE INCLUDE)

install(EXPORT spectraceShared NAMESPACE spectrace:: DESTINATION ${package_folder})
install(EXPORT spectraceStatic NAMESPACE spectrace:: DESTINATION ${package_folder})
write_basic_package_version_file(${PROJECT_BINARY_DIR}/package/spectraceConfigVersion.cmake
  COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_SOURCE_DIR}/cmake/spectraceConfig.cmake
              ${PROJECT_SOURCE_DIR}/cmake/Dependencies.cmake
              ${PROJECT_BINARY_DIR}/package/spectraceConfigVersion.cmake
        DESTINATION ${package_folder})

file(RELATIVE_PATH libdir_to_includedir
  ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(${PROJECT_SOURCE_DIR}/cmake/spectrace.pc.in package/spectrace.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/package/spectrace.pc
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(DIRECTORY ${PROJECT_SOURCE_DIR}/examples DESTINATION ${CMAKE_INSTALL_DATADIR}/spectrace
        PATTERN __pycache__ EXCLUDE)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs/ DESTINATION ${CMAKE_INSTALL_DOCDIR}
        FILES_MATCHING PATTERN *.md)

if(SPECTRACE_COMMAND)
  install(TARGETS spectrace_command)
  install(DIRECTORY ${PROJECT_SOURCE_DIR}/octave DESTINATION ${CMAKE_INSTALL_DATADIR}/spectrace)
  install(FILES ${PROJECT_SOURCE_DIR}/docs/spectrace.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${PROJECT_SOURCE_DIR}/src/cli/completion.bash RENAME spectrace
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()
