# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/mitsubishi,m6131x.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Mitsubishi M6131x video pre-amps

maintainers:
  - The pipchip developers <developers@pipchip.invalid>

description:
  RGB pre-amps for CRT monitors, with OSD mixing and four D/A outputs. Their
  registers cannot be read.

properties:
  compatible:
    enum:
      - mitsubishi,m61311
      - mitsubishi,m61316

  reg:
    maxItems: 1

  mitsubishi,initial-registers:
    $ref: /schemas/types.yaml#/definitions/uint8-array
    minItems: 11
    maxItems: 11
    description:
      The values that another controller has left in registers 00h to 0Ah.
      Without this property they are taken to have their power-on values.

  ports:
    $ref: /schemas/graph.yaml#/properties/ports

    properties:
      port@0:
        $ref: /schemas/graph.yaml#/properties/port
        description: RGB input

      port@1:
        $ref: /schemas/graph.yaml#/properties/port
        description: RGB output

required:
  - compatible
  - reg

additionalProperties: false

examples:
  - |
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        video-amplifier@44 {
            compatible = "mitsubishi,m61311";
            reg = <0x44>;
            mitsubishi,initial-registers = [c0 c0 c0 c0 60 08 08 01 01 01 01];
        };
    };
