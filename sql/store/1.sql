-- Format 1 of the person store, for DuckDB and PostgreSQL. docs/reference/store-tables.md describes it.
-- Where a table has a run_id, that is the run that last wrote the row.

CREATE TABLE translit_er_store (
    format bigint NOT NULL,
    model text NOT NULL,
    must_agree text NOT NULL,
    last_run_id bigint NOT NULL,
    last_record_id bigint NOT NULL,
    last_name_id bigint NOT NULL,
    last_spelling_id bigint NOT NULL,
    last_person_id bigint NOT NULL,
    undoable_run_id bigint,
    holds_erased_bytes boolean NOT NULL
);

CREATE TABLE runs (
    run_id bigint NOT NULL,
    kind text NOT NULL,
    model text NOT NULL,
    threshold double precision NOT NULL,
    summary json NOT NULL,
    finished_at timestamptz NOT NULL DEFAULT now(),
    undone boolean NOT NULL DEFAULT false
);

CREATE TABLE records (
    record_id bigint NOT NULL,
    name_id bigint NOT NULL,
    source text NOT NULL,
    row_id text,
    data json NOT NULL,
    digest text NOT NULL,
    run_id bigint NOT NULL
);

CREATE TABLE record_columns (
    place bigint NOT NULL,
    heading text NOT NULL,
    arrow_type text NOT NULL,
    run_id bigint NOT NULL
);

CREATE TABLE names (
    name_id bigint NOT NULL,
    name text,
    agree_values json NOT NULL,
    spelling_id bigint,
    person_id bigint NOT NULL,
    record_count bigint NOT NULL,
    run_id bigint NOT NULL
);

CREATE TABLE persons (
    person_id bigint NOT NULL,
    canonical_name text,
    run_id bigint NOT NULL
);

CREATE TABLE person_ids (
    person_id bigint NOT NULL,
    current_id bigint NOT NULL,
    name_id bigint NOT NULL,
    run_id bigint NOT NULL
);

CREATE TABLE links (
    name_id bigint NOT NULL,
    matched_id bigint NOT NULL,
    score double precision NOT NULL,
    by_verdict boolean NOT NULL,
    model text NOT NULL,
    run_id bigint NOT NULL
);

CREATE TABLE doubts (
    left_id bigint NOT NULL,
    right_id bigint NOT NULL,
    score double precision NOT NULL,
    reason text NOT NULL,
    run_id bigint NOT NULL
);

CREATE TABLE verdicts (
    left_id bigint NOT NULL,
    right_id bigint NOT NULL,
    same boolean NOT NULL,
    run_id bigint NOT NULL
);

CREATE TABLE erased_records (digest text NOT NULL);

-- The rows that the latest run changed or removed, as they were.
CREATE TABLE journal (table_name text NOT NULL, content json NOT NULL);

-- Empty while the store follows the package's model.
CREATE TABLE own_model (content bytea NOT NULL);

CREATE VIEW name_to_person AS
SELECT n.name, n.person_id, p.canonical_name, n.name_id, n.agree_values, n.record_count
FROM names AS n JOIN persons AS p ON p.person_id = n.person_id;

CREATE VIEW record_to_person AS
SELECT r.record_id, r.source, r.row_id, n.name, n.person_id, p.canonical_name, r.data
FROM records AS r JOIN names AS n ON n.name_id = r.name_id JOIN persons AS p ON p.person_id = n.person_id;

CREATE VIEW name_links AS
SELECT n.person_id, n.name, m.name AS matched_name, l.score, l.by_verdict, l.run_id, l.model
FROM links AS l JOIN names AS n ON n.name_id = l.name_id JOIN names AS m ON m.name_id = l.matched_id;
