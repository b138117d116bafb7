# The library: every folder of src/ but the command's, compiled once for both archives.
file(GLOB SPECTRACE_SOURCES CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/*/*.c)
list(FILTER SPECTRACE_SOURCES EXCLUDE REGEX "/src/cli/[^/]*$")

add_library(spectrace_objects OBJECT ${SPECTRACE_SOURCES})
spectrace_configure(spectrace_objects)
target_include_directories(spectrace_objects SYSTEM PRIVATE
  ${SPT_GSL_INCLUDE_DIR} ${SPT_SUITESPARSE_INCLUDE_DIR})
target_link_libraries(spectrace_objects PRIVATE ${SPECTRACE_DEPENDENCIES})

add_library(spectrace_static STATIC $<TARGET_OBJECTS:spectrace_objects>)
set_target_properties(spectrace_static PROPERTIES OUTPUT_NAME spectrace EXPORT_NAME static)
target_link_libraries(spectrace_static PUBLIC ${SPECTRACE_DEPENDENCIES})
add_library(spectrace::static ALIAS spectrace_static)

# Releases only add to the binary interface, so SOVERSION stays.
add_library(spectrace_shared SHARED $<TARGET_OBJECTS:spectrace_objects>)
set_target_properties(spectrace_shared PROPERTIES OUTPUT_NAME spectrace EXPORT_NAME spectrace
  VERSION ${PROJECT_VERSION} SOVERSION 0)
spectrace_configure(spectrace_shared)
target_link_libraries(spectrace_shared PRIVATE ${SPECTRACE_DEPENDENCIES})
add_library(spectrace::spectrace ALIAS spectrace_shared)

foreach(library spectrace_static spectrace_shared)
  target_include_directories(${library} INTERFACE
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endforeach()
