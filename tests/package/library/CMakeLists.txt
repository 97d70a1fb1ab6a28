add_library(sum_library STATIC)
