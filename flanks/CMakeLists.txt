cradle_folder(flanks)
