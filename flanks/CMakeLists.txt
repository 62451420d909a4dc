cradle_folder(flanks USES machines)
