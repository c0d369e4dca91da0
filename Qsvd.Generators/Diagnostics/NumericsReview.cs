using Qsvd.Generators.Analysis.Sampling;
using Qsvd.Generators.Compiling;
using Qsvd.Generators.Formulas;

namespace Qsvd.Generators.Diagnostics;

/// <summary>The warnings about values that the user may not expect: truncation, wrap-around and unstable jumps.</summary>
internal static class NumericsReview
{
    public static IEnumerable<Finding> Slips(Probes slips, MatrixShape shape, CancellationToken cancellation)
    {
        if (slips.Events.Count == 0)
        {
            yield break;
        }

        var sample = EntrySample.Quick(shape, slips.Conditions);
        foreach (var (index, at) in new Sweep(slips.Conditions, cancellation).Witnesses(sample.Positions()))
        {
            var type = slips.Events[index].Detail;
            var wayOut = type.EndsWith("int", StringComparison.Ordinal)
                ? "Widen an operand to long"
                : "Compute in double, or reduce first";
            yield return slips.Events[index].Kind == ProbeKind.Wrap
                ? new(
                    Rule.Wrap,
                    $"This {type} arithmetic overflows at {at}, and the circuit wraps as C# does. "
                    + $"{wayOut}, or write unchecked if it is meant.",
                    Subject.Slip,
                    index,
                    FixValue: type == "int" ? "long" : null)
                : new(
                    Rule.Truncation,
                    $"This integer division drops a remainder at {at} and is then used as a real, as in C#. "
                    + "Cast an operand to double, or cast the quotient to an integer type if it is meant.",
                    Subject.Slip,
                    index);
        }
    }

    public static IEnumerable<Finding> Jumps(LoweredOracle circuit) => circuit.Program.Jumps.Select(node => new Finding(
        Rule.UnstableJump,
        "This jumps at a value that the circuit rounds, so an entry close to the jump can fall on the other side than in C#. "
        + "Decide it on integers, or check the circuit with VerifyOracle().",
        Subject.Node,
        node));
}
