package io.uncross.peer;

import exchange.core2.core.ExchangeApi;
import exchange.core2.core.ExchangeCore;
import exchange.core2.core.common.CoreWaitStrategy;
import exchange.core2.core.common.api.ApiAddUser;
import exchange.core2.core.common.api.ApiAdjustUserBalance;
import exchange.core2.core.common.api.ApiCancelOrder;
import exchange.core2.core.common.api.ApiCommand;
import exchange.core2.core.common.api.ApiMoveOrder;
import exchange.core2.core.common.api.ApiNop;
import exchange.core2.core.common.api.ApiPlaceOrder;
import exchange.core2.core.common.api.ApiReduceOrder;
import exchange.core2.core.common.api.binary.BatchAddSymbolsCommand;
import exchange.core2.core.common.cmd.OrderCommand;
import exchange.core2.core.common.config.ExchangeConfiguration;
import exchange.core2.core.common.config.InitialStateConfiguration;
import exchange.core2.core.common.config.OrdersProcessingConfiguration;
import exchange.core2.core.common.config.PerformanceConfiguration;
import exchange.core2.core.common.config.SerializationConfiguration;
import exchange.core2.core.orderbook.OrderBookDirectImpl;
import exchange.core2.core.processors.journaling.DiskSerializationProcessor;
import exchange.core2.core.processors.journaling.DiskSerializationProcessorConfiguration;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** One run of a flow through exchange-core's pipeline. */
final class PipelinePass implements AutoCloseable {
    private static final long FUNDS = 1_000_000_000_000_000L;

    final ResultCounts counts = new ResultCounts();

    private final ExchangeCore core;
    private final ExchangeApi api;

    /** @param tuning the slots of the ring, the most commands in a group, and the wait strategy */
    PipelinePass(PeerFlow flow, String[] tuning, Optional<Path> journal) {
        ExchangeConfiguration.ExchangeConfigurationBuilder settings = ExchangeConfiguration.defaultBuilder()
                .performanceCfg(PerformanceConfiguration.throughputPerformanceBuilder()
                        .ringBufferSize(Integer.parseInt(tuning[0]))
                        .msgsInGroupLimit(Integer.parseInt(tuning[1]))
                        .matchingEnginesNum(1)
                        .riskEnginesNum(1)
                        .waitStrategy(CoreWaitStrategy.valueOf(tuning[2]))
                        .threadFactory(Thread::new)
                        .orderBookFactory(OrderBookDirectImpl::new)
                        .build())
                .ordersProcessingCfg(OrdersProcessingConfiguration.builder()
                        .riskProcessingMode(OrdersProcessingConfiguration.RiskProcessingMode.FULL_PER_CURRENCY)
                        .marginTradingMode(OrdersProcessingConfiguration.MarginTradingMode.MARGIN_TRADING_DISABLED)
                        .build());
        journal.ifPresent(directory -> settings.initStateCfg(InitialStateConfiguration.cleanStartJournaling("peer"))
                .serializationCfg(journalIn(directory)));
        core = new ExchangeCore((command, sequence) -> counts.add(command, command.resultCode), settings.build());
        core.startup();
        api = core.getApi();
        api.submitBinaryDataAsync(new BatchAddSymbolsCommand(PeerFlow.MARKET)).join();
        for (long account = 1; account <= flow.accounts(); account++) {
            api.submitCommand(new ApiAddUser(account));
            api.submitCommand(new ApiAdjustUserBalance(account, PeerFlow.MARKET.baseCurrency, FUNDS, 1));
            api.submitCommand(new ApiAdjustUserBalance(account, PeerFlow.MARKET.quoteCurrency, FUNDS, 2));
        }
        time(forApi(flow.setUp()));
        counts.resetRefused();
    }

    static List<ApiCommand> forApi(List<OrderCommand> commands) {
        return commands.stream().map(PipelinePass::forApi).toList();
    }

    /** From the first command until the result of the last. */
    long time(List<ApiCommand> commands) {
        long start = System.nanoTime();
        for (ApiCommand command : commands) {
            api.submitCommand(command);
        }
        api.submitCommandAsync(ApiNop.builder().build()).join();
        return System.nanoTime() - start;
    }

    @Override
    public void close() {
        core.shutdown();
    }

    private static ApiCommand forApi(OrderCommand order) {
        return switch (order.command) {
            case MOVE_ORDER -> new ApiMoveOrder(order.orderId, order.price, order.uid, order.symbol);
            case CANCEL_ORDER -> new ApiCancelOrder(order.orderId, order.uid, order.symbol);
            case REDUCE_ORDER -> new ApiReduceOrder(order.orderId, order.uid, order.symbol, order.size);
            default ->
                ApiPlaceOrder.builder()
                        .orderId(order.orderId)
                        .uid(order.uid)
                        .symbol(order.symbol)
                        .orderType(order.orderType)
                        .action(order.action)
                        .price(order.price)
                        .reservePrice(order.reserveBidPrice)
                        .size(order.size)
                        .build();
        };
    }

    /** Its default journal, in another directory. */
    private static SerializationConfiguration journalIn(Path directory) {
        var usual = DiskSerializationProcessorConfiguration.createDefaultConfig();
        var disk = new DiskSerializationProcessorConfiguration(
                directory.toString(),
                usual.getSnapshotLz4CompressorFactory(),
                usual.getJournalFileMaxSize(),
                usual.getJournalBufferSize(),
                usual.getJournalBatchCompressThreshold(),
                usual.getJournalLz4CompressorFactory());
        return new SerializationConfiguration(true, settings -> new DiskSerializationProcessor(settings, disk));
    }
}
