#!/usr/bin/env python3
"""Buys at the best ask of a spot market, exactly once, and prints the fill.

Usage: bot.py URL KEY_FILE MARKET QUANTITY

It needs only Python's standard library, and OpenSSL 3 to sign the logon.
"""

import http.client
import json
import subprocess
import sys
import tempfile
import time
import urllib.error
import urllib.parse
import urllib.request
import uuid
from typing import Any, Optional

ATTEMPTS = 20
PAUSE_SECONDS = 0.5
TIMEOUT_SECONDS = 10
WORTH_REPEATING = (429, 503)


class GatewayError(Exception):
    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status


class Key:
    """An Ed25519 key file. Only openssl reads it."""

    def __init__(self, path: str) -> None:
        self.path = path

    def public(self) -> bytes:
        return openssl("pkey", "-in", self.path, "-pubout", "-outform", "DER")[-32:]

    def sign_logon(self, message: bytes) -> bytes:
        if not message.startswith(b"Uncross logon 2"):
            sys.exit("the gateway asked to sign something other than a logon")
        with tempfile.NamedTemporaryFile() as file:
            file.write(message)
            file.flush()
            return openssl(
                "pkeyutl", "-sign", "-rawin", "-inkey", self.path, "-in", file.name
            )


class Gateway:
    """Logs on whenever it has to, and repeats a request that got no answer."""

    def __init__(self, url: str, key: Key) -> None:
        self.url = url.rstrip("/")
        self.key = key
        self.token = ""

    def get(self, path: str) -> Any:
        return self.repeat(path, None, {})

    def send(self, command: dict[str, str]) -> Any:
        # Every attempt has the same key, so the command is applied at most once.
        headers = {"Idempotency-Key": str(uuid.uuid4())}
        return self.repeat("/v1/commands", command, headers)

    def repeat(self, path: str, body: Optional[object], headers: dict[str, str]) -> Any:
        for _ in range(ATTEMPTS):
            try:
                self.token = self.token or self.log_on()
                bearer = {"Authorization": f"Bearer {self.token}"}
                return self.request(path, body, headers | bearer)
            except GatewayError as error:
                if error.status == 401 and self.token:
                    self.token = ""
                elif error.status not in WORTH_REPEATING:
                    raise
                print(f"trying again: {error}", file=sys.stderr)
            except (OSError, http.client.HTTPException) as error:
                print(f"trying again: {error}", file=sys.stderr)
            time.sleep(PAUSE_SECONDS)
        sys.exit(f"{self.url} did not answer {path}")

    def log_on(self) -> str:
        logon = self.request("/v1/logon", {"public_key": self.key.public().hex()}, {})
        signature = self.key.sign_logon(bytes.fromhex(logon["sign"])).hex()
        reply = self.request(f"/v1/logon/{logon['id']}", {"signature": signature}, {})
        return str(reply["token"])

    def request(
        self, path: str, body: Optional[object], headers: dict[str, str]
    ) -> Any:
        data = None if body is None else json.dumps(body).encode()
        headers = headers | {"Content-Type": "application/json"}
        request = urllib.request.Request(self.url + path, data, headers)
        try:
            with urllib.request.urlopen(request, timeout=TIMEOUT_SECONDS) as response:
                return json.load(response)
        except urllib.error.HTTPError as error:
            raise GatewayError(error.code, error.read().decode()) from None


def openssl(*arguments: str) -> bytes:
    result = subprocess.run(["openssl", *arguments], stdout=subprocess.PIPE)
    if result.returncode != 0:
        sys.exit("openssl could not use the key")
    return result.stdout


def buy(gateway: Gateway, market: str, quantity: str) -> int:
    """Returns the id of the order."""
    path = f"/v1/markets/{urllib.parse.quote(market, safe='')}/book?depth=1"
    asks = gateway.get(path)["asks"]
    if not asks:
        sys.exit(f"nobody is selling in {market}")
    answer = gateway.send(
        {
            "op": "create_spot_limit_order",
            "subaccount": gateway.get("/v1/account")["account"] + "/0",
            "market": market,
            "side": "buy",
            "price": asks[0][0],
            "quantity": quantity,
            "time_in_force": "ioc",
        }
    )
    if not answer["ok"]:
        sys.exit(f"the order was refused: {answer['message']}")
    return int(answer["order_id"])


def await_fill(gateway: Gateway, order_id: int) -> Any:
    """An order trades when its block ends, and history has the fill soon after."""
    for _ in range(ATTEMPTS):
        for fill in gateway.get("/v1/fills")["fills"]:
            if fill["order_id"] == order_id:
                return fill
        time.sleep(PAUSE_SECONDS)
    sys.exit(f"order {order_id} shows no fill; the ask may have moved")


def main() -> None:
    if len(sys.argv) != 5:
        sys.exit(__doc__)
    url, key_file, market, quantity = sys.argv[1:]
    gateway = Gateway(url, Key(key_file))
    try:
        fill = await_fill(gateway, buy(gateway, market, quantity))
    except GatewayError as error:
        sys.exit(f"the gateway answered {error.status}: {error}")
    print(f"bought {fill['quantity']} at {fill['price']}, for a fee of {fill['fee']}")


if __name__ == "__main__":
    main()
