package io.uncross.perf.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.uncross.client.SessionListener;
import io.uncross.perf.harness.LocalNode;
import io.uncross.perf.harness.OperatorSession;
import io.uncross.protocol.session.VerifyingKey;
import io.uncross.web.json.JsonValues;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.net.Proxy;
import java.net.URI;
import java.net.URLConnection;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A market maker's account, its logon at a gateway, and its messages. */
final class WebTrader {
    static final int QUOTES = 1000;
    private static final String ACCOUNT = "maker";
    private static final String ORDER = "'subaccount':'" + ACCOUNT + "/1','market':'BASE/QUOTE',";
    private static final int ORDERS_PER_BUY = 16;
    private static final int OFFER_CENTS = 10_000;
    private static final int REACH_CENTS = 800;

    private final SplittableRandom random = new SplittableRandom(1);
    private final KeyPair key;
    private int id;

    /** Lists a market, with one large offer in it. */
    WebTrader(LocalNode node) throws GeneralSecurityException {
        key = KeyPairGenerator.getInstance("Ed25519").generateKeyPair();
        try (OperatorSession operator =
                new OperatorSession(node.address(), node.operatorKey(), new SessionListener() {})) {
            for (String denom : List.of("base", "quote")) {
                String money = "'denom':'" + denom + "','amount':'1000000000'}";
                operator.require("{'op':'register_denom','denom':'" + denom + "','decimals':6}");
                operator.require("{'op':'fund','account':'" + ACCOUNT + "'," + money);
                operator.require("{'op':'deposit','subaccount':'" + ACCOUNT + "/1'," + money);
            }
            operator.require(
                    "{'op':'launch_spot_market','ticker':'BASE/QUOTE','base_denom':'base','quote_denom':'quote',"
                            + "'min_price_tick_size':'0.01','min_quantity_tick_size':'0.001'}");
            operator.require("{'op':'register_key','account':'" + ACCOUNT + "','public_key':'" + publicKey()
                    + "','scope':'trading'}");
            operator.require(
                    "{'op':'create_spot_limit_order'," + ORDER + "'side':'sell','price':'100','quantity':'100000000'}");
        }
    }

    /** Gives a token. */
    String logOn(String url) throws IOException, GeneralSecurityException {
        JsonNode challenge = post(url + "/v1/logon", "public_key", publicKey());
        Signature signer = Signature.getInstance("Ed25519");
        signer.initSign(key.getPrivate());
        signer.update(HexFormat.of().parseHex(challenge.path("sign").asText()));
        return post(
                        url + "/v1/logon/" + challenge.path("id").asText(),
                        "signature",
                        HexFormat.of().formatHex(signer.sign()))
                .path("token")
                .asText();
    }

    /** The orders that place the quotes. */
    List<byte[]> quotes() {
        return IntStream.range(0, QUOTES)
                .mapToObj(
                        quote -> limitOrder(quote % 2 == 0 ? "buy" : "sell", priceOf(quote), ",'cid':'q" + quote + "'"))
                .toList();
    }

    /** Of 16 orders, 15 move a quote and one buys from the large offer. They can be sent over and over. */
    List<byte[]> flow() {
        return IntStream.range(0, ORDERS_PER_BUY * QUOTES)
                .mapToObj(i ->
                        i % ORDERS_PER_BUY == 0 ? limitOrder("buy", OFFER_CENTS, "") : move(random.nextInt(QUOTES)))
                .toList();
    }

    private byte[] limitOrder(String side, int cents, String rest) {
        return message("'op':'create_spot_limit_order'," + ORDER + "'side':'" + side + "'," + terms(cents) + rest);
    }

    private byte[] move(int quote) {
        return message("'op':'replace_order'," + ORDER + "'cid':'q" + quote + "'," + terms(priceOf(quote)));
    }

    private static String terms(int cents) {
        return "'price':'" + BigDecimal.valueOf(cents, 2) + "','quantity':'0.001'";
    }

    private byte[] message(String fields) {
        return ("{'type':'command','id':" + ++id + ",'command':{" + fields + "}}")
                .replace('\'', '"')
                .getBytes(UTF_8);
    }

    private int priceOf(int quote) {
        return OFFER_CENTS + (quote % 2 == 0 ? -1 : 1) * (1 + random.nextInt(REACH_CENTS));
    }

    private String publicKey() {
        byte[] encoded = key.getPublic().getEncoded();
        return HexFormat.of().formatHex(encoded, encoded.length - VerifyingKey.LENGTH, encoded.length);
    }

    private static JsonNode post(String url, String field, String value) throws IOException {
        URLConnection connection = URI.create(url).toURL().openConnection(Proxy.NO_PROXY);
        connection.setDoOutput(true);
        connection.getOutputStream().write(JsonValues.bytes(JsonValues.object().put(field, value)));
        try (InputStream reply = connection.getInputStream()) {
            return JsonValues.read(reply.readAllBytes());
        }
    }
}
