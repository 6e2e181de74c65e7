\echo Use "ALTER EXTENSION translit_er UPDATE" to load this file. \quit

-- CREATE EXTENSION runs the script of 0.1.0 and then this one, so whatever 0.2.0 adds is defined only here.

-- The functions of a user's indexes may need the caller's search path.
ALTER FUNCTION translit_adopt_model() RESET search_path;

CREATE FUNCTION translit_weight(a text, b text) RETURNS double precision
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 500;
COMMENT ON FUNCTION translit_weight(text, text) IS 'the evidence in bits that two names are one person''s';

-- STABLE, so that the query sees what the calling statement sees.
CREATE FUNCTION translit_dedupe(query text, threshold double precision DEFAULT 0.8, date_order text DEFAULT NULL)
    RETURNS TABLE (id text, person_id bigint, canonical_name text, score double precision)
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE ROWS 100000;
COMMENT ON FUNCTION translit_dedupe(text, double precision, text)
    IS 'merges a query''s rows into persons. It gives an id, a name, and any columns that must agree.';

-- The best few matches: the index finds the candidates, and their distance orders them.

CREATE FUNCTION translit_candidate_op(text, text) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1500;

CREATE OPERATOR &~ (
    LEFTARG = text, RIGHTARG = text, FUNCTION = translit_candidate_op, COMMUTATOR = &~,
    RESTRICT = contsel, JOIN = contjoinsel
);
COMMENT ON OPERATOR &~ (text, text) IS 'the names share a signature';

ALTER OPERATOR FAMILY translit_ops USING gin ADD OPERATOR 2 &~ (text, text);

CREATE FUNCTION translit_unlikeness_op(text, text) RETURNS double precision
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 500;

CREATE OPERATOR <~> (LEFTARG = text, RIGHTARG = text, FUNCTION = translit_unlikeness_op, COMMUTATOR = <~>);
COMMENT ON OPERATOR <~> (text, text) IS 'one less the score';
