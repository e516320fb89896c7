<?xml version="1.0" encoding="UTF-8"?>
<!--
  The fields that orders have gained since schema 0. A composite cannot grow, so they cannot join OrderFields. Instead
  each message and each batch item that places an order ends with this file, and so do the reports of a live order.
  A field here is optional, has a sinceVersion, and has an id from 100 on.
-->
<field name="timeInForce" id="100" type="TimeInForce" sinceVersion="1"/>
<field name="expiresAt" id="101" type="OptionalTime" sinceVersion="1"/>
<field name="selfTrade" id="102" type="SelfTrade" sinceVersion="1"/>
