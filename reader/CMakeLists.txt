add_library(hayrake-reader STATIC EXCLUDE_FROM_ALL
  encoding.c formats.c lines.c mismatch.c reader.c source.c translation.c warning.c wide.c)
target_compile_definitions(hayrake-reader PRIVATE _FILE_OFFSET_BITS=64)
# It takes only the headers, so that a program may link any build of the library.
target_include_directories(hayrake-reader PRIVATE ${PROJECT_SOURCE_DIR}/include)
