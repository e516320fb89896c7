package io.uncross.web;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.ManualIoEventLoop;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.uncross.client.Connector;
import io.uncross.client.SessionException;
import io.uncross.protocol.OutOfMemory;
import io.uncross.protocol.UncrossException;
import io.uncross.transport.Address;
import io.uncross.web.history.HistoryService;
import io.uncross.web.session.AttemptLog;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.agrona.concurrent.IdleStrategy;
import org.jspecify.annotations.Nullable;

/** A running gateway. Its thread takes turns between Netty's sockets and the sessions at the node, so nothing needs a lock. */
public final class WebGateway implements AutoCloseable {
    /** While it waits for a socket, it looks at the node this often. */
    private static final long WAIT_NANOS = MILLISECONDS.toNanos(1);
    /** The kernel would let megabytes pile up for a slow reader, where no limit sees them. */
    private static final int SEND_BUFFER_BYTES = 256 * 1024;

    private final WebOptions options;
    private final Thread thread = new Thread(this::run, "uncross-web");
    private final ManualIoEventLoop sockets = new ManualIoEventLoop(thread, NioIoHandler.newFactory());
    private final CompletableFuture<String> ready = new CompletableFuture<>();
    private final CompletableFuture<@Nullable Void> ended = new CompletableFuture<>();
    private volatile boolean closing;

    private WebGateway(WebOptions options) {
        this.options = options;
    }

    /**
     * Returns once it listens, and has the markets from a node. From then on it outlasts any loss of the node.
     *
     * @throws UncrossException if it cannot listen or keep its files, or if no node answers
     */
    public static WebGateway start(WebOptions options) {
        WebGateway gateway = new WebGateway(options);
        gateway.thread.start();
        join(gateway.ready);
        return gateway;
    }

    /** Such as {@code http://127.0.0.1:7480}. */
    public String url() {
        return ready.join();
    }

    /** Waits until it has been closed, and throws what stopped it otherwise. */
    public void await() {
        join(ended);
    }

    /** Ends every token and connection. */
    @Override
    public void close() {
        closing = true;
        ended.exceptionally(failure -> null).join();
    }

    private static void join(CompletableFuture<?> step) {
        try {
            step.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause
                    ? cause
                    : e.getCause() instanceof IOException io ? new UncheckedIOException(io) : e;
        }
    }

    private void run() {
        try (GatewayStore store = options.store == null ? null : GatewayStore.open(options.store);
                AttemptLog attempts = store == null ? null : new AttemptLog(store.idempotencyKeys());
                HistoryService history = store == null || options.journal == null
                        ? null
                        : new HistoryService(options.journal, store.history());
                Connector connector = new Connector()) {
            serve(new GatewayAgent(options, connector, history, attempts, sockets), connector.idleStrategy());
        } catch (IOException | RuntimeException | Error e) {
            OutOfMemory.exitIfCauseOf(e);
            ready.completeExceptionally(e);
            ended.completeExceptionally(e);
        }
        ended.complete(null);
    }

    private void serve(GatewayAgent agent, IdleStrategy waitForNode) {
        try {
            String url = listen(agent);
            while (!closing) {
                int work = sockets.runNow() + agent.doWork();
                if (!ready.isDone()) {
                    reportStart(agent, url);
                }
                if (work > 0 || agent.awaitsNode()) {
                    waitForNode.idle(work);
                } else {
                    sockets.run(WAIT_NANOS);
                }
            }
        } finally {
            agent.close();
            var unused = sockets.shutdownGracefully(0, 1, SECONDS);
            while (!sockets.isTerminated()) {
                sockets.run(WAIT_NANOS);
            }
        }
    }

    private void reportStart(GatewayAgent agent, String url) {
        SessionException failure = agent.failure();
        if (failure != null) {
            throw failure;
        }
        if (agent.isCurrent()) {
            ready.complete(url);
        }
    }

    private String listen(GatewayAgent agent) {
        Address address = options.listen.resolve();
        ChannelFuture bound = new ServerBootstrap()
                .group(sockets)
                .channel(NioServerSocketChannel.class)
                .childOption(ChannelOption.SO_SNDBUF, SEND_BUFFER_BYTES)
                .childHandler(new ChannelInitializer<SocketChannel>() {
                    @Override
                    protected void initChannel(SocketChannel channel) {
                        // One read for each socket in a turn, so that a busy one cannot keep the thread from the
                        // others.
                        channel.config()
                                .<AdaptiveRecvByteBufAllocator>getRecvByteBufAllocator()
                                .maxMessagesPerRead(1);
                        agent.accept(channel);
                    }
                })
                .bind(address.socketAddress());
        while (!bound.isDone()) {
            sockets.run(WAIT_NANOS);
        }
        if (!bound.isSuccess()) {
            throw UncrossException.failed(
                    "cannot listen on " + options.listen + ": " + bound.cause().getMessage());
        }
        int port = ((InetSocketAddress) bound.channel().localAddress()).getPort();
        return (options.tls == null ? "http://" : "https://") + address.withPort(port);
    }
}
