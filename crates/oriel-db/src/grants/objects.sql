-- Each object's kind, name and ACL. A null ACL stands for the defaults of its kind and owner.
WITH own_schemas AS (
    SELECT oid, nspname, nspacl, nspowner FROM pg_namespace
    WHERE nspname !~ '^pg_' AND nspname <> 'information_schema'
), objects (rank, catalogue, id, part, acl, letter, owner) AS (
    SELECT 1, tableoid, oid, 0, datacl, 'd', datdba
    FROM pg_database WHERE datname = current_database()
    UNION ALL
    SELECT 2, 'pg_namespace'::regclass, oid, 0, nspacl, 'n', nspowner FROM own_schemas
    UNION ALL
    SELECT 3, tableoid, oid, 0, relacl, CASE relkind WHEN 'S' THEN 's' ELSE 'r' END, relowner
    FROM pg_class
    WHERE relkind IN ('r', 'p', 'v', 'm', 'f', 'S') AND relnamespace IN (SELECT oid FROM own_schemas)
    UNION ALL
    SELECT 3, c.tableoid, c.oid, attnum, attacl, 'c', relowner
    FROM pg_attribute JOIN pg_class c ON c.oid = attrelid
    WHERE attacl IS NOT NULL AND NOT attisdropped AND relnamespace IN (SELECT oid FROM own_schemas)
    UNION ALL
    SELECT 4, tableoid, oid, 0, proacl, 'f', proowner
    FROM pg_proc WHERE pronamespace IN (SELECT oid FROM own_schemas)
    UNION ALL
    SELECT 5, tableoid, oid, 0, typacl, 'T', typowner
    FROM pg_type WHERE typnamespace IN (SELECT oid FROM own_schemas)
    UNION ALL
    SELECT 6, tableoid, oid, 0, fdwacl, 'F', fdwowner FROM pg_foreign_data_wrapper
    UNION ALL
    SELECT 6, tableoid, oid, 0, srvacl, 'S', srvowner FROM pg_foreign_server
    UNION ALL
    SELECT 7, tableoid, oid, 0, lanacl, 'l', lanowner FROM pg_language WHERE lanacl IS NOT NULL
    UNION ALL
    SELECT 7, tableoid, oid, 0, spcacl, 't', spcowner FROM pg_tablespace WHERE spcacl IS NOT NULL
    UNION ALL
    SELECT 7, 'pg_largeobject'::regclass, oid, 0, lomacl, 'L', lomowner
    FROM pg_largeobject_metadata WHERE lomacl IS NOT NULL
    UNION ALL
    SELECT 8, tableoid, oid, 0, defaclacl, 'r', defaclrole FROM pg_default_acl
)
SELECT type, identity, coalesce(acl, acldefault(letter::"char", owner))::text[]
FROM objects, pg_identify_object(catalogue, id, part)
-- An extension's members, and the types made with a table, count once somebody has changed them.
WHERE acl IS NOT NULL OR NOT EXISTS (
    SELECT FROM pg_depend
    WHERE classid = catalogue AND objid = id AND (deptype = 'e' OR deptype = 'i' AND rank > 3)
)
ORDER BY rank, identity COLLATE "C"
