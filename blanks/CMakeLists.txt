find_package(NLopt REQUIRED)
cradle_folder(blanks USES core PRIVATE NLopt::nlopt)
