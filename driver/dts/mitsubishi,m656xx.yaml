# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/mitsubishi,m656xx.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Mitsubishi M656xx picture-in-picture processors

maintainers:
  - The pipchip developers <developers@pipchip.invalid>

description:
  These chips decode an analog sub-picture, shrink it into a field memory and
  show it as an inset in step with an analog main picture.

properties:
  compatible:
    enum:
      - mitsubishi,m65617
      - mitsubishi,m65665
      - mitsubishi,m65667
      - mitsubishi,m65669

  reg:
    maxItems: 1

  reset-gpios:
    maxItems: 1
    description: The RESET pin, which is active low.

  mitsubishi,adopt-state:
    type: boolean
    description:
      Another controller has set the chip up. It must be neither reset nor
      initialised.

  ports:
    $ref: /schemas/graph.yaml#/properties/ports

    properties:
      port@0:
        $ref: /schemas/graph.yaml#/properties/port
        description: Sub-picture input

      port@1:
        $ref: /schemas/graph.yaml#/properties/port
        description: Main picture input

      port@2:
        $ref: /schemas/graph.yaml#/properties/port
        description: Output

required:
  - compatible
  - reg

additionalProperties: false

examples:
  - |
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        video-processor@12 {
            compatible = "mitsubishi,m65665";
            reg = <0x12>;
            reset-gpios = <&gpio 17 1>;

            ports {
                #address-cells = <1>;
                #size-cells = <0>;

                port@2 {
                    reg = <2>;

                    endpoint {
                        remote-endpoint = <&decoder_in>;
                    };
                };
            };
        };
    };
