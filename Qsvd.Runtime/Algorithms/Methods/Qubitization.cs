using Qsvd.Circuits;

namespace Qsvd.Algorithms;

/// <summary>Phase estimation of the <see cref="Walk"/>, and exponentials as polynomials of it.</summary>
internal sealed class Qubitization : Method
{
    // Longer evolutions repeat one polynomial, which keeps its angles quick to find and its circuit small.
    private const double SegmentAngle = 512;

    // The least by which a polynomial can stay under 1 and still have angles in double precision.
    private const double LeastMargin = 1e-11;

    public override Evolution Exponential(Hamiltonian hamiltonian, double time, double error, EvolutionOptions options)
    {
        RequireUnset(options.Steps, nameof(options.Steps), "the degree of its polynomial follows from Tolerance");
        var walk = new Walk(hamiltonian);
        var angle = walk.Encoding.Norm * time;
        var segments = Math.Max(1, Math.Ceiling(Math.Abs(angle) / SegmentAngle));
        if (!(segments * LeastMargin <= 1))
        {
            throw new LimitExceededException(
                $"The walk would turn by {Figures.Number(angle)} radians, over the limit of {Figures.Number(SegmentAngle / LeastMargin)} " +
                "at which its angles lose their precision. Shorten the time or use another Method.");
        }

        var polynomial = new WalkPolynomial(angle / segments, Math.Max(error / 4 / segments, LeastMargin));
        var builder = new CircuitBuilder("exponentiate");
        var target = builder.Declare("target", hamiltonian.IndexWidth);
        walk.Hold(builder, held => builder.Repeat(new BigInteger(segments), polynomial.Of(walk), target, held));
        return new(
            walk, builder.Build(), new BigInteger(segments) * polynomial.Degree, 2 * (Math.Pow(1 + polynomial.Error, segments) - 1),
            exponent => Complex.Pow(polynomial.At(Complex.Exp(exponent)), segments));
    }

    public override (int Bits, Propagator Unit) Estimation(Hamiltonian hamiltonian, PhaseGoal goal, PhaseOptions options)
    {
        const string Reason = "its unit is one step of the walk, which has no length in time";
        RequireUnset(options.UnitTime, nameof(options.UnitTime), Reason);
        RequireUnset(options.StepsPerUnit, nameof(options.StepsPerUnit), Reason);
        var walk = new Walk(hamiltonian);
        return (options.Bits ?? BitsFor(walk.Slope / goal.Spacing), walk);
    }

    private static void RequireUnset(object? value, string name, string reason)
    {
        if (value is not null)
        {
            throw new ArgumentException($"{name} has no meaning for EvolutionMethod.Qubitization: {reason}. Leave it unset.", name);
        }
    }
}
