UPDATE translit_er_store SET last_format_1_record_id = last_record_id, evidence = '{}', document = '';
UPDATE journal SET place = rowid;
UPDATE signatures SET first_posting = postings[1:4];
