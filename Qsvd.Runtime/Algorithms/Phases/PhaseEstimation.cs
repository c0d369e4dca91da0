using Qsvd.Circuits;
using Qsvd.States;

namespace Qsvd.Algorithms;

/// <summary>The window, then 2^i units under bit i with the highest bit first, then the Fourier transform.</summary>
internal sealed class PhaseEstimation
{
    private readonly Lazy<Circuit> forward;

    public PhaseEstimation(Method method, Hamiltonian hamiltonian, WindowShape shape, double range, double spacing, PhaseOptions options)
    {
        (Bits, Unit) = method.Estimation(hamiltonian, new(range, spacing, shape.Lobe), options);
        (Shape, Window) = (shape, new(shape, Bits));
        forward = new(() => Block(inverse: false));
    }

    public int Bits { get; }

    public long Outcomes => 1L << Bits;

    public Propagator Unit { get; }

    public WindowShape Shape { get; }

    public PhaseWindow Window { get; }

    /// <summary>The steps of one estimation.</summary>
    public BigInteger Steps => Unit.Steps * (Outcomes - 1);

    /// <summary>The widest gap between the eigenvalues of neighbouring outcomes.</summary>
    public double Spacing => Unit.Slope / Outcomes;

    /// <summary>The estimation, on the registers phase, target and the unit's lasting ancilla.</summary>
    public Circuit Forward => forward.Value;

    public string Description => $"{Bits} bits, {Shape.Kind} window, {Unit.Description}";

    public double Eigenvalue(long outcome) => Unit.Eigenvalue((double)outcome / Outcomes);

    /// <summary>The estimation undone with −A, on the same registers.</summary>
    public Circuit Backward() => Block(inverse: true);

    /// <summary>The whole run: prepare, estimate, measure.</summary>
    public Circuit On(IInputState start, string? name = null)
    {
        var builder = new CircuitBuilder(name ?? "estimate the phases of " + Unit.Hamiltonian.Entries.Format.Name);
        builder.Notes.Add(Unit.Decoding(Bits));
        var phase = builder.Declare("phase", Bits);
        var target = builder.Declare("target", Unit.Hamiltonian.IndexWidth);
        builder.Call(start.Preparation, target);
        Unit.Hold(builder, held => builder.Call(Forward, phase, target, held));
        builder.Measure(phase);
        return builder.Build();
    }

    private Circuit Block(bool inverse)
    {
        var builder = new CircuitBuilder(inverse ? "undo the phase estimation" : "phase estimation");
        var phase = builder.Declare("phase", Bits);
        var target = builder.Declare("target", Unit.Hamiltonian.IndexWidth);
        Register held = Unit.HeldWidth > 0 ? builder.Declare("ancilla", Unit.HeldWidth) : [];
        var (window, fourier, step) = (Window.Preparation(), FourierTransform.On(Bits), Unit.ControlledStep(inverse));
        builder.Append(new BlockCall(inverse ? fourier : window, inverse, 1), phase);
        for (var i = 0; i < Bits; i++)
        {
            var bit = inverse ? i : Bits - 1 - i;
            builder.Repeat(Unit.Steps << bit, step, [phase[bit]], target, held);
        }

        builder.Append(new BlockCall(inverse ? window : fourier, inverse, 1), phase);
        return builder.Build();
    }
}
