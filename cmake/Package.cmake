# `cpack` in the build folder makes one .deb of everything that is installed.
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The spectrace developers" CACHE STRING "The maintainer of the .deb")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Traces an inner and an outer bound on the pseudospectra of band-dominated
operators, and draws them. Holds the command, the C library and examples.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuplot-nox | gnuplot-qt | gnuplot-x11, libmatio${SPT_MATIO_ABI}")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "openmpi-bin, texlive-pictures")
include(CPack)
