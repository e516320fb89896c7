package io.uncross.web.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.netty.handler.codec.http.HttpMethod;
import io.uncross.web.json.JsonValues;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A method and a path, what serves them, and what the OpenAPI document says of them. */
public final class HttpRoute {
    /** Who may call a route. */
    public enum RouteAccess {
        PUBLIC,
        TOKEN,
        OPERATOR
    }

    /** It is called on the gateway's thread, and must not block. Any thread may complete its future. */
    public interface RouteHandler {
        CompletableFuture<HttpReply> serve(HttpCall call);
    }

    private final HttpMethod method;
    private final String path;
    private final Pattern pattern;
    private final RouteAccess access;
    private final RouteHandler handler;
    private final ObjectNode operation = JsonValues.object();

    /** The path may have one name in braces, which stands for any text. */
    private HttpRoute(HttpMethod method, String path, RouteAccess access, RouteHandler handler) {
        this.method = method;
        this.path = path;
        this.access = access;
        this.handler = handler;
        pattern = Pattern.compile(path.replace(".", "\\.").replaceFirst("\\{\\w+}", "(.+)"));
    }

    public static HttpRoute get(String path, RouteAccess access, RouteHandler handler) {
        return new HttpRoute(HttpMethod.GET, path, access, handler);
    }

    public static HttpRoute post(String path, RouteAccess access, RouteHandler handler) {
        return new HttpRoute(HttpMethod.POST, path, access, handler);
    }

    /** A route with no summary is left out of the document. */
    public HttpRoute summary(String text) {
        operation.put("summary", text);
        return this;
    }

    /** Describes a parameter, whose place is {@code path}, {@code query} or {@code header}. */
    public HttpRoute parameter(String place, String name, String type, String description) {
        operation
                .withArrayProperty("parameters")
                .addObject()
                .put("name", name)
                .put("in", place)
                .put("required", place.equals("path"))
                .put("description", description)
                .putObject("schema")
                .put("type", type);
        return this;
    }

    public HttpRoute takes(ObjectNode schema) {
        operation
                .putObject("requestBody")
                .put("required", true)
                .putObject("content")
                .putObject("application/json")
                .set("schema", schema);
        return this;
    }

    public HttpRoute gives(ObjectNode schema) {
        operation
                .putObject("responses")
                .putObject("200")
                .put("description", "Done.")
                .putObject("content")
                .putObject("application/json")
                .set("schema", schema);
        return this;
    }

    public String method() {
        return method.name();
    }

    public String path() {
        return path;
    }

    public RouteAccess access() {
        return access;
    }

    /** Its OpenAPI operation, as far as the route itself knows it. */
    public ObjectNode operation() {
        return operation.deepCopy();
    }

    /** What stands for the name in braces, still encoded; the empty text if there is none; null if the path is another. */
    @Nullable
    String match(String rawPath) {
        Matcher matcher = pattern.matcher(rawPath);
        return !matcher.matches() ? null : matcher.groupCount() == 0 ? "" : matcher.group(1);
    }

    CompletableFuture<HttpReply> serve(HttpCall call) {
        return handler.serve(call);
    }
}
