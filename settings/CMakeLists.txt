cradle_folder(settings USES flanks)
