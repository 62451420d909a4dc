cradle_folder(settings NUMERICAL)
