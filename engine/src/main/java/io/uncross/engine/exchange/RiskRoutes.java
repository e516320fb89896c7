package io.uncross.engine.exchange;

import io.uncross.engine.derivatives.DerivativeOrderHandler;
import io.uncross.engine.derivatives.MarginHandler;
import io.uncross.engine.insurance.InsuranceHandler;
import io.uncross.engine.risk.LiquidationHandler;
import io.uncross.engine.risk.PriceRelayHandler;
import io.uncross.protocol.sbe.CreateInsuranceFundDecoder;
import io.uncross.protocol.sbe.DecreasePositionMarginDecoder;
import io.uncross.protocol.sbe.EmergencySettleMarketDecoder;
import io.uncross.protocol.sbe.GrantPriceFeederDecoder;
import io.uncross.protocol.sbe.GrantProviderDecoder;
import io.uncross.protocol.sbe.IncreasePositionMarginDecoder;
import io.uncross.protocol.sbe.LiquidatePositionDecoder;
import io.uncross.protocol.sbe.ListPoolsDecoder;
import io.uncross.protocol.sbe.RelayPriceDecoder;
import io.uncross.protocol.sbe.RelayProviderPriceDecoder;
import io.uncross.protocol.sbe.RequestRedemptionDecoder;
import io.uncross.protocol.sbe.RevokePriceFeederDecoder;
import io.uncross.protocol.sbe.SetFeedLimitsDecoder;
import io.uncross.protocol.sbe.SetMarginModeDecoder;
import io.uncross.protocol.sbe.UnderwriteDecoder;

/** The part of the {@link CommandRoutes} for prices, margin, insurance and liquidation. */
final class RiskRoutes {
    private final Exchange exchange;
    private final CommandDispatcher routes;

    RiskRoutes(Exchange exchange) {
        this.exchange = exchange;
        routes = exchange.dispatcher;
    }

    void install(DerivativeOrderHandler derivatives, LiquidationParts liquidation) {
        routePrices();
        routeRisk(derivatives, liquidation);
    }

    private void routePrices() {
        PriceRelayHandler prices = new PriceRelayHandler(
                exchange.feeds,
                exchange.derivativeMarkets,
                exchange.block,
                exchange.events,
                exchange.refusal,
                exchange.rules);
        routes.anyTime(exchange.feeds::grantFeeder, GrantPriceFeederDecoder.TEMPLATE_ID);
        routes.anyTime(exchange.feeds::revokeFeeder, RevokePriceFeederDecoder.TEMPLATE_ID);
        routes.anyTime(exchange.feeds::grantProvider, GrantProviderDecoder.TEMPLATE_ID);
        routes.anyTime(exchange.feeds::setLimits, SetFeedLimitsDecoder.TEMPLATE_ID);
        routes.inBlock(prices::relay, RelayPriceDecoder.TEMPLATE_ID);
        routes.inBlock(prices::relayForProvider, RelayProviderPriceDecoder.TEMPLATE_ID);
    }

    private void routeRisk(DerivativeOrderHandler derivatives, LiquidationParts liquidation) {
        MarginHandler margins = new MarginHandler(
                exchange.accounts,
                exchange.denoms,
                exchange.ledger,
                exchange.markets,
                exchange.positions,
                exchange.orderValidator,
                exchange.parameters,
                exchange.block,
                exchange.refusal,
                exchange.rules);
        routes.inBlock(exchange.marginModes::set, SetMarginModeDecoder.TEMPLATE_ID);
        routes.anyTime(exchange.marginModes::report, ListPoolsDecoder.TEMPLATE_ID);
        routes.inBlock(margins::increase, IncreasePositionMarginDecoder.TEMPLATE_ID);
        routes.inBlock(margins::decrease, DecreasePositionMarginDecoder.TEMPLATE_ID);

        InsuranceHandler insurance = new InsuranceHandler(
                exchange.funds,
                exchange.accounts,
                exchange.denoms,
                exchange.ledger,
                exchange.markets,
                exchange.feeds,
                exchange.parameters,
                exchange.block,
                exchange.refusal,
                exchange.rules);
        routes.anyTime(insurance::create, CreateInsuranceFundDecoder.TEMPLATE_ID);
        routes.anyTime(insurance::underwrite, UnderwriteDecoder.TEMPLATE_ID);
        routes.inBlock(insurance::requestRedemption, RequestRedemptionDecoder.TEMPLATE_ID);

        LiquidationHandler liquidations = new LiquidationHandler(
                liquidation.engine(),
                derivatives,
                exchange.orderValidator,
                exchange.accounts,
                exchange.settlements,
                liquidation.rescue(),
                exchange.parameters,
                exchange.refusal,
                exchange.block,
                exchange.rules);
        routes.inBlock(liquidations::liquidate, LiquidatePositionDecoder.TEMPLATE_ID);
        routes.inBlock(liquidations::settleInEmergency, EmergencySettleMarketDecoder.TEMPLATE_ID);
    }
}
