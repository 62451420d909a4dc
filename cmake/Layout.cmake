# Each folder, in the order that data flows, and what it uses. It may also use what those use.
set(CRADLE_FOLDERS core blanks machines flanks settings scans jobs summaries db shop service cli cad)
set(blanks_USES core)
set(machines_USES blanks)
set(flanks_USES machines)
set(settings_USES flanks)
set(scans_USES flanks)
set(jobs_USES settings scans)
set(summaries_USES jobs)
set(db_USES core)
set(shop_USES summaries db)
set(service_USES shop)
set(cli_USES service)
# Only for their headers: it is a module that summaries/ loads.
set(cad_USES summaries)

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
cradle_rule(shop_headers "^shop/.*[.]h$" "^db/" " db/(shop_)?records.h$" "shop/ hands on only the records of db/")
cradle_rule(render "^summaries/render/" "^(${any_folder})/" " (core|summaries/render)/" "rendering knows no gears")
cradle_rule(http "^service/http/" "^(${any_folder})/" " (core|service/http)/" "HTTP knows no shop")
cradle_rule(geometry "^(blanks|machines|flanks|settings)/" "^core/(files|json)" "^$" "geometry knows no files")
cradle_rule(sql "." "^(sqlite3|Poco/Data/)" "^db/file/" "only db/file/ speaks to SQLite")
cradle_rule(cad "." "[.]hxx$" "^cad/" "only cad/ uses Open CASCADE")
cradle_rule(network "." "^Poco/Net/" "^service/http/" "only service/http/ speaks HTTP")

# A listing should explain a folder. With more sources than this, it needs subfolders named for its jobs.
set(CRADLE_MOST_FILES 32)
