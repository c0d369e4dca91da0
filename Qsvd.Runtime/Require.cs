using System.Runtime.CompilerServices;

namespace Qsvd;

/// <summary>Argument checks whose messages name the argument, its value and what it must be.</summary>
internal static class Require
{
    public static void That<T>(bool holds, T value, string mustBe, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        if (!holds)
        {
            throw new ArgumentOutOfRangeException(name, Invariant($"{name} is {value}, but it must be {mustBe}."));
        }
    }

    public static void Index(long index, long count, [CallerArgumentExpression(nameof(index))] string name = "") =>
        That(index >= 0 && index < count, index, Invariant($"from 0 to {count - 1}"), name);

    public static void Defined<T>(T value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : struct, Enum =>
        That(Enum.IsDefined(value), value, "one of " + string.Join(", ", Enum.GetNames<T>()), name);
}
