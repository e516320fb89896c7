package io.uncross.web.routes;

import static java.net.HttpURLConnection.HTTP_NOT_FOUND;
import static java.net.HttpURLConnection.HTTP_OK;

import io.uncross.protocol.io.InputException;
import io.uncross.web.http.HttpCall;
import io.uncross.web.http.HttpReply;
import io.uncross.web.http.HttpRoute;
import io.uncross.web.json.ApiException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Serves the console and the page about the API, from this module's resources. */
public final class StaticFiles {
    private static final String ROOT = "/io/uncross/web/";
    /** It leaves no way up from a folder. */
    private static final Pattern NAME =
            Pattern.compile("(?:[\\w-]{1,64}/){1,8}[\\w-][\\w.-]{0,64}\\.(html|js|css|svg)");

    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");
    private static final Map<String, String> LIBRARIES =
            Map.of("console/vendor/preact.js", "/META-INF/resources/webjars/preact/10.26.4/dist/preact.module.js");

    private final Map<String, byte[]> loaded = new HashMap<>();

    public List<HttpRoute> routes() {
        return List.of(
                route("/", call -> "console/index.html"),
                route("/console/{file}", call -> "console/" + call.pathParameter()),
                route("/docs", call -> "docs/index.html"),
                route("/docs/{file}", call -> "docs/" + call.pathParameter()));
    }

    private HttpRoute route(String path, Function<HttpCall, String> name) {
        return HttpRoute.get(
                path, HttpRoute.RouteAccess.PUBLIC, call -> CompletableFuture.completedFuture(serve(name.apply(call))));
    }

    private HttpReply serve(String name) {
        Matcher parts = NAME.matcher(name);
        byte[] content = parts.matches() ? loaded.computeIfAbsent(name, StaticFiles::load) : null;
        if (content == null) {
            throw new ApiException(HTTP_NOT_FOUND, "not_found", "there is no file " + InputException.quote(name));
        }
        return new HttpReply(HTTP_OK, TYPES.get(parts.group(1)) + "; charset=utf-8", content);
    }

    private static byte @Nullable [] load(String name) {
        try (InputStream in = StaticFiles.class.getResourceAsStream(LIBRARIES.getOrDefault(name, ROOT + name))) {
            return in == null ? null : in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
