"""Proxies and certificates, for firstprint's own requests alone."""

import os
import ssl
import urllib.request
from functools import cache
from pathlib import Path

import certifi

from firstprint.errors import DownloadError

BUNDLE_VARIABLES = ("SSL_CERT_FILE", "REQUESTS_CA_BUNDLE")
CERTIFICATE_CURE = (
    "If your network inspects traffic, set SSL_CERT_FILE or REQUESTS_CA_BUNDLE to the file of its "
    "certificate authority, which your administrator has. Otherwise check the clock, and upgrade "
    "certifi."
)


def named_bundles() -> dict[str, str]:
    return {name: os.environ[name] for name in BUNDLE_VARIABLES if os.environ.get(name)}


@cache
def _context(bundles: tuple[tuple[str, str], ...]) -> ssl.SSLContext:
    """The authorities that the user names, the system's, and certifi's in case it has none."""
    context = ssl.create_default_context()
    context.load_verify_locations(certifi.where())
    for variable, path in bundles:
        try:
            context.load_verify_locations(*((None, path) if Path(path).is_dir() else (path,)))
        except OSError:
            raise DownloadError(
                f"{variable} names {path}, which is not a file of certificates in PEM format."
            ) from None
    return context


def opener(scheme: str) -> urllib.request.OpenerDirector:
    """Never the process-wide one, which any library may have replaced."""
    handlers: list[urllib.request.BaseHandler] = [urllib.request.ProxyHandler()]
    if scheme == "https":
        handlers.append(
            urllib.request.HTTPSHandler(context=_context(tuple(named_bundles().items())))
        )
    return urllib.request.build_opener(*handlers)
