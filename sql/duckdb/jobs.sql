-- DuckDB's C API cannot read the caller's tables, so the two jobs are macros. Each builds a query that hands the
-- rows to a function in one list, and joins the result back to them.
-- translit_er/engines/duckdb/macros.py fills in the words that begin with a dollar sign.

CREATE OR REPLACE $kind MACRO $home._translit_quoted(heading) AS '"' || replace(heading, '"', '""') || '"';

CREATE OR REPLACE $kind MACRO $home._translit_literal(given) AS
    coalesce('''' || replace(given::VARCHAR, '''', '''''') || '''', 'NULL');

-- One heading may stand without a list.
CREATE OR REPLACE $kind MACRO $home._translit_headings(given) AS
    [each FOR each IN coalesce(TRY_CAST(given AS VARCHAR[]), [given::VARCHAR]) IF each IS NOT NULL];

CREATE OR REPLACE $kind MACRO $home._translit_list(given) AS printf(
    '[%s]::VARCHAR[]',
    concat(list_aggregate([$home._translit_literal(each) FOR each IN $home._translit_headings(given)], 'string_agg'))
);

-- The table's rows, numbered from 0.
CREATE OR REPLACE $kind MACRO $home._translit_rows(source) AS printf(
    'SELECT row_number() OVER () - 1 AS _translit_row, * FROM query_table(%s)',
    $home._translit_literal(source)
);

-- Each row's number, and its name and values as text.
CREATE OR REPLACE $kind MACRO $home._translit_cells(numbered, name_column, must_agree, evidence) AS printf(
    $$SELECT '%1$s' AS side, {'place': _translit_row, 'cells': [
        CASE WHEN %2$s IS NULL OR typeof(%2$s) = 'VARCHAR' OR typeof(%2$s) LIKE 'ENUM(%%)' THEN %2$s::VARCHAR
        ELSE error(printf('the column "%%s" holds %%s, not text', %3$s, typeof(%2$s))) END %4$s
    ]} AS item FROM %1$s$$,
    numbered,
    $home._translit_quoted(name_column),
    $home._translit_literal(name_column),
    concat(list_aggregate([
        printf($$, CASE WHEN typeof(%1$s) NOT IN ('FLOAT', 'DOUBLE') OR %1$s::VARCHAR NOT LIKE '%%nan'
            THEN %1$s::VARCHAR END$$, $home._translit_quoted(each))
        FOR each IN $home._translit_headings(must_agree) || [
            regexp_replace(weighed, ':(date|id|category|text)$', '') FOR weighed IN $home._translit_headings(evidence)
        ]
    ], 'string_agg', ''))
);

-- The job's result, a row for each item. Its warnings go out on the way.
-- To order a list of rows, or to take it from a subquery, would need much more memory.
CREATE OR REPLACE $kind MACRO $home._translit_found(job, arguments, cells, threshold, must_agree, evidence, date_order) AS
printf(
    $$_translit_job AS MATERIALIZED (
        SELECT %s%s(%s, coalesce(%s::DOUBLE, 0), %s, %s, coalesce(%s, ''), current_setting('threads')) AS result
        FROM (%s)
    ), _translit_found AS (
        SELECT unnest(result.found, recursive := true) FROM _translit_job
        WHERE (SELECT count(${to_warn}warn(remark)) FROM (SELECT unnest(result.remarks) AS remark FROM _translit_job)) >= 0
    )$$,
    CASE WHEN len($home._translit_headings(evidence)) = 0 THEN '$by_names' ELSE '$by_evidence' END,
    job,
    arguments,
    $home._translit_literal(threshold),
    $home._translit_list(must_agree),
    $home._translit_list(evidence),
    $home._translit_literal(date_order),
    cells
);

CREATE OR REPLACE $kind MACRO $home.translit_dedupe(
    source, name := 'name', threshold := 0.8, must_agree := NULL, evidence := NULL, date_order := NULL
) AS TABLE FROM query(printf(
    $$WITH _translit_rows AS MATERIALIZED (%s WHERE (
        SELECT count(error('the table already has a column "' || column_name || '", which translit_dedupe adds'))
        FROM (DESCRIBE FROM query_table(%s)) WHERE lower(column_name) IN ('person_id', 'canonical_name', 'score')
    ) = 0), %s
    SELECT given.* EXCLUDE (_translit_row), found.person_id, found.canonical_name, found.score
    FROM _translit_rows AS given JOIN _translit_found AS found ON found.place = given._translit_row
    ORDER BY given._translit_row$$,
    $home._translit_rows(source),
    $home._translit_literal(source),
    $home._translit_found(
        'dedupe',
        'coalesce(list(item), [])',
        $home._translit_cells('_translit_rows', coalesce(name, 'name'), must_agree, evidence),
        threshold, must_agree, evidence, date_order
    )
));

CREATE OR REPLACE $kind MACRO $home.translit_link(
    left_table, right_table, name := 'name', threshold := 0.8, must_agree := NULL, evidence := NULL,
    date_order := NULL, right_name := NULL, max_links := 1
) AS TABLE FROM query(printf(
    $$WITH _translit_left AS MATERIALIZED (%s), _translit_right AS MATERIALIZED (%s), %s
    SELECT COLUMNS(l.* EXCLUDE (_translit_row)) AS 'left_\0', COLUMNS(r.* EXCLUDE (_translit_row)) AS 'right_\0',
        found.score
    FROM _translit_found AS found
    JOIN _translit_left AS l ON l._translit_row = found.left_row
    JOIN _translit_right AS r ON r._translit_row = found.right_row
    ORDER BY found.place$$,
    $home._translit_rows(left_table),
    $home._translit_rows(right_table),
    $home._translit_found(
        'link',
        printf(
            $$coalesce(list(item) FILTER (side = '_translit_left'), []),
            coalesce(list(item) FILTER (side = '_translit_right'), []), coalesce(%s::BIGINT, 0)$$,
            $home._translit_literal(max_links)
        ),
        printf(
            '%s UNION ALL %s',
            $home._translit_cells('_translit_left', coalesce(name, 'name'), must_agree, evidence),
            $home._translit_cells('_translit_right', coalesce(right_name, name, 'name'), must_agree, evidence)
        ),
        threshold, must_agree, evidence, date_order
    )
));
