namespace Qsvd.Circuits.Export;

/// <summary>A circuit's registers under names that are free in both languages, and the place of each qubit in them.</summary>
internal sealed class QubitNames
{
    // Keywords, standard gates and constants of OpenQASM 3; keywords of Q#; and the exports' own variables.
    private static readonly HashSet<string> Taken = [.. (
        "angle array barrier bit bool box break cal case complex const continue creg ctrl def default defcal defcalgrammar delay " +
        "duration durationof else end extern false float for gate gphase if im in include input int inv let measure mutable negctrl " +
        "nop output pow pragma qreg qubit readonly reset return sizeof stretch switch true uint void while pi tau euler " +
        "arccos arcsin arctan ceiling cos exp floor imag log mod popcount real rotl rotr sin sqrt tan " +
        "ccx ch cp cphase crx cry crz cswap cu cx cy cz h id p phase rx ry rz s sdg swap sx t tdg u1 u2 u3 x y z " +
        "adjoint and apply as auto body borrow controlled distribute elif export fail fixup function import internal intrinsic " +
        "invert is namespace new newtype not open operation or repeat self set struct until use within " +
        "outcome reading succeeded").Split(' ')];

    private readonly (string Register, int Bit)[] places;

    public QubitNames(Circuit circuit)
    {
        places = new (string, int)[circuit.Width];
        foreach (var register in circuit.Registers.Where(register => register.Qubits.Count > 0))
        {
            var name = string.Concat(register.Name.Where(char.IsAsciiLetterOrDigit));
            name = name is [>= 'a' and <= 'z', ..] ? name : "q" + name;
            while (Taken.Contains(name) || Registers.Exists(other => other.Name == name))
            {
                name += "Qubits";
            }

            Registers.Add(register with { Name = name });
            foreach (var (bit, qubit) in register.Qubits.Index())
            {
                places[qubit] = (name, bit);
            }
        }
    }

    /// <summary>The registers that have qubits, in order.</summary>
    public List<NamedRegister> Registers { get; } = [];

    public (string Register, int Bit) this[int qubit] => places[qubit];

    /// <summary>The qubit as both languages index it, such as <c>row[3]</c>.</summary>
    public string Element(int qubit) => Invariant($"{places[qubit].Register}[{places[qubit].Bit}]");
}
