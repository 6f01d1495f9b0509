-- Completes ign_link with the links that follow from the other tables.

INSERT INTO ign_link (source, target, first_shift, west, south, east, north, accuracy)
SELECT source, target, id, west, south, east, north, accuracy FROM ign_shift WHERE is_link;

INSERT INTO ign_link (source, target, first_shift, second_shift, west, south, east, north, accuracy)
SELECT 'ITRF2020', target, 'ITRF2020', id, west, south, east, north, accuracy FROM ign_shift WHERE source = 'ITRF2014';

-- The datums of one frame coincide.
INSERT INTO ign_link (source, target, accuracy) SELECT frame, frame, 0 FROM ign_datum GROUP BY frame HAVING count(*) > 1;

-- With an accuracy of 0, PROJ does not add its ballpark row.
INSERT INTO ign_link (source, target, accuracy, refused)
SELECT frame, modern_frame, 0, 1 FROM ign_unlinked WHERE modern_frame IS NOT NULL
UNION ALL SELECT frame, 'WGS84', 0, 1 FROM ign_unlinked;

-- PROJ chains rows, so those between a modern frame and a shared one must not reach other countries.
UPDATE ign_link AS link
SET (west, south, east, north) = (
  SELECT west, south, east, north FROM frame_box
  WHERE frame = CASE WHEN link.source GLOB 'ITRF*' THEN link.target ELSE link.source END)
WHERE west IS NULL AND NOT refused
  AND (source GLOB 'ITRF*' OR (first_shift IS NULL AND target IN (SELECT id FROM ign_frame WHERE territory IS NULL)));

-- See itrf_end in systems.sql. The old frames are reached from there too.
INSERT INTO ign_link (source, target, first_shift, second_shift, backwards, west, south, east, north, accuracy)
SELECT source, own_frame, first_shift, second_shift, backwards, west, south, east, north, accuracy
FROM ign_link JOIN itrf_end ON frame = target JOIN ign_frame ON ign_frame.id = source
WHERE dimensions = 4 OR (dimensions = 2 AND territory IS NOT NULL AND first_shift IS NOT NULL AND frame <> 'RRAF');
INSERT INTO ign_link (source, target, accuracy) SELECT frame, own_frame, 0 FROM itrf_end;
