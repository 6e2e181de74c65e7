\echo Use "ALTER EXTENSION translit_er UPDATE" to load this file. \quit

-- CREATE EXTENSION runs the script of 0.1.0 and then this one, so whatever 0.2.0 adds is defined only here.

-- The functions of a user's indexes may need the caller's search path.
ALTER FUNCTION translit_adopt_model() RESET search_path;

CREATE FUNCTION translit_weight(a text, b text) RETURNS double precision
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 500;
COMMENT ON FUNCTION translit_weight(text, text) IS 'the evidence in bits that two names are one person''s';
