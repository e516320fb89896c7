package io.uncross.web.json;

import static java.net.HttpURLConnection.HTTP_BAD_REQUEST;
import static java.net.HttpURLConnection.HTTP_INTERNAL_ERROR;
import static java.net.HttpURLConnection.HTTP_UNAUTHORIZED;
import static java.net.HttpURLConnection.HTTP_UNAVAILABLE;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.uncross.protocol.OutOfMemory;
import io.uncross.protocol.io.InputException;
import java.util.concurrent.CompletionException;
import org.slf4j.LoggerFactory;

/** Why a request failed, as its caller is told: a status, a word for programs and a sentence for people. */
public final class ApiException extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final int TOO_MANY_REQUESTS = 429;

    private final int status;
    private final String error;

    public ApiException(int status, String error, String message) {
        super(message, null, false, false);
        this.status = status;
        this.error = error;
    }

    public static ApiException invalid(String message) {
        return new ApiException(HTTP_BAD_REQUEST, "invalid_request", message);
    }

    public static ApiException unauthorized(String error, String message) {
        return new ApiException(HTTP_UNAUTHORIZED, error, message);
    }

    public static ApiException tooMany(String error, String message) {
        return new ApiException(TOO_MANY_REQUESTS, error, message);
    }

    public static ApiException unavailable(String error, String message) {
        return new ApiException(HTTP_UNAVAILABLE, error, message);
    }

    public static ApiException noNode() {
        return unavailable("no_node", "the gateway is not connected to a node; try again");
    }

    /** What to tell a caller of any failure. One that is a bug is logged, and its details stay here. */
    public static ApiException of(Throwable failure) {
        Throwable cause =
                failure instanceof CompletionException && failure.getCause() != null ? failure.getCause() : failure;
        if (cause instanceof ApiException expected) {
            return expected;
        }
        if (cause instanceof InputException input) {
            return new ApiException(HTTP_BAD_REQUEST, "invalid_command", input.problem());
        }
        OutOfMemory.exitIfCauseOf(cause);
        LoggerFactory.getLogger(ApiException.class).error("a request failed", cause);
        return new ApiException(HTTP_INTERNAL_ERROR, "internal_error", "the gateway failed; its log says why");
    }

    public int status() {
        return status;
    }

    public String error() {
        return error;
    }

    /** Whether the same request may succeed in a moment. */
    public boolean isTemporary() {
        return status == TOO_MANY_REQUESTS || status == HTTP_UNAVAILABLE;
    }

    public ObjectNode toJson() {
        return JsonValues.object().put("error", error).put("message", getMessage());
    }
}
