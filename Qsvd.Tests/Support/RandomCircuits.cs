using Qsvd.Circuits;

namespace Qsvd.Tests.Support;

internal static class RandomCircuits
{
    /// <summary>
    /// Every kind of unitary gate, with conjugations, and with repeated and inverted blocks down to <paramref name="depth"/>.
    /// </summary>
    public static Circuit Nested(Random random, int qubits, int gates, int depth)
    {
        var builder = new CircuitBuilder("random block");
        builder.Declare("all", qubits);
        for (var i = 0; i < gates; i++)
        {
            Append(builder, random, qubits, depth);
        }

        return builder.Build();
    }

    private static void Append(CircuitBuilder builder, Random random, int qubits, int depth)
    {
        int[] order = [.. Enumerable.Range(0, qubits)];
        random.Shuffle(order);
        var (angle, control) = (14 * random.NextDouble() - 7, random.Next(2) == 0 ? Operation.None : order[1]);
        Action[] choices =
        [
            () => builder.Flip(1, [order[0]], control),
            () => builder.Toffoli(order[1], order[2], order[0]),
            () => builder.H(order[0], control),
            () => builder.Z(order[0], control),
            () => builder.Phase(angle, order[0], control),
            () => builder.Ry(angle, order[0], control),
            () => builder.Rz(angle, order[0], control),
            () => builder.GlobalPhase(angle),
            () => builder.Within(() => Append(builder, random, qubits, 0), () => Append(builder, random, qubits, 0)),
            () => builder.Append(
                new BlockCall(Nested(random, qubits, 3, depth - 1), random.Next(2) == 0, random.Next(1, 4)), Register.Of(order)),
        ];
        choices[random.Next(depth > 0 ? choices.Length : choices.Length - 1)]();
    }
}
