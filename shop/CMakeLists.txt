cradle_folder(shop)
