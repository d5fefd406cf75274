import { Button, ConfigProvider, DatePicker } from 'antd';
import { Badge } from 'house-ui';
import { startCase } from 'lodash';
import { createRoot } from 'react-dom/client';

const recolour = () => document.documentElement.style.setProperty('--house-accent', '#531dab');

createRoot(document.getElementById('app')).render(
  <ConfigProvider prefixCls="acme">
    <Button type="primary" onClick={recolour}>
      {startCase('change-theme')}
    </Button>
    <DatePicker />
    <Badge>New</Badge>
  </ConfigProvider>,
);
