export default function Badge({ children }) {
  return <span className="house-badge">{children}</span>;
}
