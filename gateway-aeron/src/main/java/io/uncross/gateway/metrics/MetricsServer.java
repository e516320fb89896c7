package io.uncross.gateway.metrics;

import static java.net.HttpURLConnection.HTTP_BAD_METHOD;
import static java.net.HttpURLConnection.HTTP_NOT_FOUND;
import static java.net.HttpURLConnection.HTTP_OK;
import static java.net.HttpURLConnection.HTTP_UNAVAILABLE;

import com.sun.net.httpserver.HttpExchange;
import io.uncross.protocol.UncrossException;
import io.uncross.transport.Address;
import java.io.IOException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Serves {@code /metrics} and {@code /health} over HTTP, on threads of its own. */
public final class MetricsServer implements AutoCloseable {

    private final Supplier<NodeMetrics> metrics;
    private final BooleanSupplier healthy;
    private final HttpEndpoint endpoint;
    private final Address address;

    /** Throws an {@link UncrossException} if it cannot listen. */
    public MetricsServer(Address listen, Supplier<NodeMetrics> metrics, BooleanSupplier healthy) {
        this.metrics = metrics;
        this.healthy = healthy;

        try {
            endpoint = new HttpEndpoint(listen.socketAddress(), "uncross-metrics");
        } catch (IOException e) {
            throw UncrossException.failed("cannot serve metrics on " + listen, e);
        }
        address = listen.withPort(endpoint.port());
        endpoint.start(this::answer);
    }

    public Address address() {
        return address;
    }

    @Override
    public void close() {
        endpoint.close();
    }

    private HttpEndpoint.Reply answer(HttpExchange request) throws IOException {
        String path = request.getRequestURI().getPath();
        if (!request.getRequestMethod().matches("GET|HEAD")) {
            request.getResponseHeaders().set("Allow", "GET, HEAD");
            return new HttpEndpoint.Reply(HTTP_BAD_METHOD, "use GET\n");
        }
        if ("/metrics".equals(path)) {
            return new HttpEndpoint.Reply(HTTP_OK, metrics.get().toText());
        }
        if ("/health".equals(path) || "/healthz".equals(path)) {
            return healthy.getAsBoolean()
                    ? new HttpEndpoint.Reply(HTTP_OK, "ok\n")
                    : new HttpEndpoint.Reply(HTTP_UNAVAILABLE, "not serving\n");
        }
        return new HttpEndpoint.Reply(HTTP_NOT_FOUND, "see /metrics and /health\n");
    }
}
