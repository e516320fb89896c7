package io.uncross.web.http;

import static java.net.HttpURLConnection.HTTP_OK;
import static java.net.HttpURLConnection.HTTP_UNAUTHORIZED;

import com.fasterxml.jackson.databind.JsonNode;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.uncross.web.json.ApiException;
import io.uncross.web.json.JsonValues;

/** A response, short of the headers that every one has. */
public final class HttpReply {
    private static final String JSON = "application/json";
    /** A page runs only the gateway's own files, talks only to the gateway, and is shown in no frame. */
    private static final String CONTENT_POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
                    + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private final int status;
    private final byte[] body;
    private final HttpHeaders headers = new DefaultHttpHeaders();

    public HttpReply(int status, String contentType, byte[] body) {
        this.status = status;
        this.body = body;
        headers.set(HttpHeaderNames.CONTENT_TYPE, contentType);
    }

    public static HttpReply json(byte[] json) {
        return new HttpReply(HTTP_OK, JSON, json);
    }

    public static HttpReply json(JsonNode value) {
        return json(HTTP_OK, value);
    }

    public static HttpReply json(int status, JsonNode value) {
        return new HttpReply(status, JSON, JsonValues.bytes(value));
    }

    static HttpReply failure(Throwable failure) {
        ApiException error = ApiException.of(failure);
        HttpReply reply = json(error.status(), error.toJson());
        if (error.status() == HTTP_UNAUTHORIZED) {
            reply.header("WWW-Authenticate", "Bearer");
        }
        return error.isTemporary() ? reply.header("Retry-After", "1") : reply;
    }

    public HttpReply header(String name, String value) {
        headers.set(name, value);
        return this;
    }

    FullHttpResponse toResponse() {
        FullHttpResponse response = new DefaultFullHttpResponse(
                HttpVersion.HTTP_1_1, HttpResponseStatus.valueOf(status), Unpooled.wrappedBuffer(body));
        response.headers()
                .set(headers)
                .set(HttpHeaderNames.CONTENT_LENGTH, body.length)
                .set(HttpHeaderNames.CACHE_CONTROL, HttpHeaderValues.NO_STORE)
                .set(HttpHeaderNames.CONTENT_SECURITY_POLICY, CONTENT_POLICY)
                .set("x-content-type-options", "nosniff")
                .set("referrer-policy", "no-referrer");
        return response;
    }
}
