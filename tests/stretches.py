"""Many tests play the same thousands of days. The kernel steps each long stretch once, and its outcome is kept.

The key is the chain's whole state, its belt's speeds and the plan, so a test gets what the kernel would return.
"""

from hashlib import sha1

from sbviz.physics import driver

LEAST_STEPS = 2000  # fewer are stepped sooner than they are looked up
MOST_BYTES = 50_000  # of an outcome
MOST_KEPT = 30_000

drive = driver.drive
outcomes = {}


def drive_once(blocks, table, slots, hand, tracker, slip, speeds, plan, record):
    arguments = blocks, table, slots, hand, tracker, slip, speeds, plan, record
    written = [blocks, table, hand, tracker, record.closes, record.columns, record.trail]
    if plan.stop - plan.start < LEAST_STEPS or sum(array.nbytes for array in written) > MOST_BYTES:
        return drive(*arguments)
    given = b"".join(array.tobytes() for array in (blocks, table, slots, hand, tracker, speeds))
    key = plan, slots.shape, sha1(given).digest()
    if key in outcomes:
        result, arrays = outcomes[key]
        for array, kept in zip([*written, record.patches], arrays, strict=True):
            array[: len(kept)] = kept
        return result
    result = _, ended, _ = drive(*arguments)
    if len(outcomes) < MOST_KEPT:
        outcomes[key] = result, [array.copy() for array in (*written, record.patches[:ended])]
    return result
