# Each folder, in the order that data flows, and what it uses. It may also use what those use.
set(CRADLE_FOLDERS
  core blanks machines flanks settings scans jobs workflows records summaries db shop service cli cad)
set(blanks_USES core)
set(machines_USES blanks)
set(flanks_USES machines)
set(settings_USES flanks)
set(scans_USES flanks)
set(jobs_USES settings scans)
set(workflows_USES jobs)
set(records_USES core)
set(summaries_USES workflows records)
set(db_USES records)
set(shop_USES summaries db)
set(service_USES shop)
set(cli_USES service)
# cad/ uses only the headers of the others. It is a module that summaries/ loads.
set(cad_USES summaries)

# The subfolders of each folder, from the lowest layer up. A dot stands for the folder's own files. A source may
# include from its own layer and from those before it.
set(core_LAYERS . fitting)
set(blanks_LAYERS . rating sizing)
set(flanks_LAYERS surface contact solids strength/elements strength)
set(settings_LAYERS . finding copying correcting learning compensation verifying calculating confirming)
set(scans_LAYERS . formats formats/tables alignment readings defects measurement picture simulation survey)
set(jobs_LAYERS . toml values files)
set(workflows_LAYERS summary . inspection targets strength crib recovery)
set(summaries_LAYERS render . json models plots
  sheets sheets/contact sheets/inspection sheets/summary sheets/strength sheets/targets sheets/records)
set(db_LAYERS file tables . schema)
set(shop_LAYERS . admin stored opening cutters machines jobs jobs/studies parts)
set(service_LAYERS http http/module . pages/frame pages/forms pages api app)
set(cli_LAYERS . commands)

# A source whose path matches <in> may not include a header that matches <refuses>, unless
# "source header" matches <except>.
macro(cradle_rule name in refuses except reason)
  list(APPEND CRADLE_RULES ${name})
  set(${name}_IN "${in}")
  set(${name}_REFUSES "${refuses}")
  set(${name}_EXCEPT "${except}")
  set(${name}_REASON "${reason}")
endmacro()
list(JOIN CRADLE_FOLDERS "|" any_folder)

cradle_rule(front_ends "^(service|cli)/" "^db/" "^$" "the front ends reach the database only through shop/")
cradle_rule(shop_headers "^shop/.*[.]h$" "^db/" "^$" "shop/ hands on records, and nothing of db/")
cradle_rule(render "^summaries/render/" "^(${any_folder})/" " (core|summaries/render)/" "rendering knows no gears")
cradle_rule(http "^service/http/" "^(${any_folder})/" " (core|service/http)/" "HTTP knows no shop")
cradle_rule(geometry "^(blanks|machines|flanks|settings)/" "^core/(files|json)" "^$" "geometry knows no files")
cradle_rule(sql "." "^(sqlite3|Poco/Data/)" "^db/file/" "only db/file/ speaks to SQLite")
cradle_rule(cad "." "[.]hxx$" "^cad/" "only cad/ uses Open CASCADE")
cradle_rule(network "." "^Poco/Net/" "^service/http/module/" "only service/http/module/ uses Poco's network libraries")
cradle_rule(http_module "^service/http/module/" "^(${any_folder})/" " service/http/(library[.]h|module/)"
  "the module calls nothing of the program")
cradle_rule(http_interface "." "^service/http/module/" "^service/http/module/"
  "the program reaches the module only through service/http/library.h")

# A listing should explain a folder. With more sources than this, it needs subfolders named for its jobs.
set(CRADLE_MOST_FILES 32)
