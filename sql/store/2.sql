-- From format 1 to format 2. A new store goes this way too.

-- First, so that this waits for readers before it holds any table that they would wait for.
ALTER TABLE translit_er_store ADD COLUMN last_format_1_record_id bigint;
-- JSON: the columns of evidence, and their weights.
ALTER TABLE translit_er_store ADD COLUMN evidence text;
-- The heading of the column of documents, or an empty text.
ALTER TABLE translit_er_store ADD COLUMN document text;
ALTER TABLE records ADD COLUMN document text;
-- The canonical name, where a user has set it.
ALTER TABLE persons ADD COLUMN chosen_name text;

-- Keys, by which a replica finds the rows.
ALTER TABLE journal ADD COLUMN place bigint;
ALTER TABLE signatures ADD COLUMN first_posting bytea;
