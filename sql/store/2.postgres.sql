-- A published table takes no UPDATE or DELETE until it has a replica identity.
ALTER TABLE translit_er_store REPLICA IDENTITY FULL;
ALTER TABLE own_model REPLICA IDENTITY FULL;
UPDATE translit_er_store SET last_format_1_record_id = last_record_id, evidence = '{}', document = '';

-- So these two keys are filled by a rewrite of the table.
CREATE SEQUENCE journal_places MINVALUE 0;
ALTER TABLE journal ALTER place TYPE bigint USING nextval('journal_places'), ADD PRIMARY KEY (table_name, place);
DROP SEQUENCE journal_places;

DROP INDEX IF EXISTS signatures_signature_idx;
ALTER TABLE signatures
    ALTER first_posting TYPE bytea USING substring(postings FOR 4), ADD PRIMARY KEY (signature, first_posting);
CREATE INDEX ON records USING hash (document);
