using Qsvd.Circuits;

namespace Qsvd.Tests.Costs;

public class CostTests
{
    [Fact]
    public void TGatesFollowTheStatedFormula()
    {
        var builder = new CircuitBuilder("mixed");
        var q = builder.Declare("q", 3);
        builder.And(q[0], q[1], q[2]);
        builder.Erase(q[0], q[1], q[2]);
        builder.Toffoli(q[0], q[1], q[2]);
        builder.H(q[0], q[1]);
        Assert.Equal(10, builder.Build().Cost.TGates);

        // 1 + 2 + 2 + 3 = 8 rotations, at ⌈0.53·log₂(8/ε) + 4.86⌉ each.
        builder.Ry(0.1, q[0]);
        builder.Ry(0.1, q[0], q[1]);
        builder.Rz(0.1, q[0], q[1]);
        builder.Phase(0.1, q[0], q[1]);
        builder.GlobalPhase(0.1);
        var cost = builder.Build().Cost;
        Assert.Equal(10 + (8 * 12), cost.TGates);
        Assert.Equal(10 + (8 * 25), cost.TGatesWithin(1e-10));
        Assert.Equal(cost, builder.Build().Cost);
        Assert.All([0, 1, double.NaN], error => Assert.Throws<ArgumentOutOfRangeException>(() => cost.TGatesWithin(error)));
    }

    [Fact]
    public void TheBreakdownCountsEachBlockWithoutWritingIt()
    {
        var writings = 0;
        var product = Ands("j * k", 3);
        var oracle = CircuitBuilder.Deferred("oracle", builder =>
        {
            writings++;
            var q = builder.Declare("q", 3);
            builder.Call(product, q);
            builder.Call(Ands("j + k", 1), q);
            builder.Call(Ands("j + k", 1), q);
            builder.Toffoli(q[0], q[1], q[2]);
        });
        var step = new CircuitBuilder("step");
        var qubits = step.Declare("q", 3);
        step.Within(() => step.Call(oracle, qubits), () => step.Ry(0.1, qubits[0]));
        var plan = new CircuitBuilder("plan");
        var steps = BigInteger.Pow(10, 20);
        plan.Repeat(steps, step.Build(), plan.Declare("q", 3));

        var breakdown = plan.Build().Breakdown;
        var inOracle = Assert.Single(Assert.Single(breakdown.Parts).Parts);
        Assert.Equal(plan.Build().Cost, breakdown.Cost);
        Assert.Equal([("j * k", 2 * steps, 3 * steps, 6 * steps), ("j + k", 4 * steps, 2 * steps, 4 * steps)],
            inOracle.Parts.Select(part => (part.Name, part.Calls, part.Cost.Toffolis, part.Cost.UnitaryToffolis)));
        Assert.Equal("""
              Toffolis   share  rotations      calls  block
               7.00e20  100.0%    1.00e20          1  plan
               7.00e20  100.0%    1.00e20    1.00e20    step
               7.00e20  100.0%          0    2.00e20      oracle
               3.00e20   42.9%          0    2.00e20        j * k
               2.00e20   28.6%          0    4.00e20        j + k
               2.00e20   28.6%          0                   (own gates)
                     0    0.0%    1.00e20                 (own gates)
            """, breakdown.ToString());
        Assert.DoesNotContain("j + k", breakdown.ToString(0.4), StringComparison.Ordinal);
        Assert.Equal(1, writings);
    }

    private static Circuit Ands(string name, int count)
    {
        var builder = new CircuitBuilder(name);
        var q = builder.Declare("q", 3);
        for (var i = 0; i < count; i++)
        {
            builder.And(q[0], q[1], q[2]);
        }

        return builder.Build();
    }
}
