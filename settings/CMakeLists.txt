cradle_folder(settings)
